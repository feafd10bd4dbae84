"""Judging a table that another program computed: of the exported suite, or of any molecules."""
