"""The indices of users' molecules: one, many, data frames, and the RDKit plug-in."""
