"""Case files: what they ask for, and how each of their tables is read."""

from .kinds import Case, RadarCase, SeaCase, SoundCase, WaveCase
from .reader import Overrides, read_case

__all__ = ["Case", "Overrides", "RadarCase", "SeaCase", "SoundCase", "WaveCase", "read_case"]
