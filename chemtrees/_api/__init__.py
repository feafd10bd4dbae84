"""The public functions and `Family`."""
