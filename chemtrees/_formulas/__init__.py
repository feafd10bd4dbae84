"""Formulas: recurrences and closed forms."""
