"""Conventional solvers of the same problems. None of them uses screenwave."""
