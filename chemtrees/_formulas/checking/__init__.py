"""Checking a formula from a paper: reading the statement, and then proving or refuting each claim in it."""
