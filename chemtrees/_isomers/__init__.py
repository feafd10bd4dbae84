"""The alkanes of one size: their list, their names, and an alkane for a wanted Wiener index."""
