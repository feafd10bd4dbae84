"""Plain graphs: edge lists, neighbours, blocks and trees of blocks."""
