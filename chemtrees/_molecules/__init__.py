"""To and from RDKit: parsing, shorthand, SMILES writers, repeat units and notes."""
