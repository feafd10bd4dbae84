"""What a record says beyond its atom table: group labels, repeat brackets and special bonds."""
