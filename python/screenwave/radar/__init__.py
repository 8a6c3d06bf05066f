"""Radar: the echo width of a long target, in both polarisations.

The echo width is the two-dimensional radar cross-section, towards one receiver. It is not a
solution's `cross_section`, which is the power scattered in all directions together.
"""

from ._echo import echo_width

__all__ = ["echo_width"]
