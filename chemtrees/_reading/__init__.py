"""Readers of users' files, from bytes up to molecule records."""
