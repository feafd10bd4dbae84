"""What makes a tree the graph of an alkane."""

CARBON_VALENCE = 4  # no vertex of an alkane has more neighbours
