"""Starting structures in three dimensions."""
