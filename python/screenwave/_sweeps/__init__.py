"""Labelled results: over frequencies and waves, and over a window."""
