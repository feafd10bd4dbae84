"""Families: their rules, the joining rule, their members, and the paper's own route."""
