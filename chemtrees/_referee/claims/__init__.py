"""What a statement claims of the index at each order, and how that compares with the true values."""
