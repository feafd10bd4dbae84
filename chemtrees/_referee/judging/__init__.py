"""Decide whether claims hold, by proof or on built members, and name the mistake in one that fails."""
