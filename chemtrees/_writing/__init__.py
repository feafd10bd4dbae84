"""Writers of structures and tables."""
