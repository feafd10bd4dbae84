"""The class `Family`, the built-in families, and the molecules of their members."""
