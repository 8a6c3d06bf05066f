"""Noise barriers: insertion loss in bands and in dB(A), for a line source or for traffic.

Lengths are in metres and frequencies in hertz. A rigid surface is `boundary="hard"`.
"""

from ._loss import insertion_loss
from ._porous import porous

__all__ = ["insertion_loss", "porous"]
