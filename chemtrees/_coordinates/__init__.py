"""Coordinates for a molecule, flat or in three dimensions."""
