"""Checks of descriptor software against exact answers."""
