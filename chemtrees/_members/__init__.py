"""The numbers of a family's members: their rules, the joining rule, and fits."""
