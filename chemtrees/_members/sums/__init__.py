"""Indices from rules alone: the joining rule, the descent, and bounds on their recurrences."""
