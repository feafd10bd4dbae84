"""Arithmetic that users type: parsing it, and evaluating it without running it as code."""
