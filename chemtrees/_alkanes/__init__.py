"""Alkanes: listing, counting and the inverse problem."""
