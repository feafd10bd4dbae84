"""Flat (2D) coordinates, for molfiles and pictures."""
