"""The alkanes of one size: their list, names and tables, their extremes, and bounds on their indices."""
