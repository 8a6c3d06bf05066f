"""The tables and figures of the paper, computed again."""

from .run import regenerate
from .setup import FIVE_STRIPS
from .text import report

__all__ = ["FIVE_STRIPS", "regenerate", "report"]
