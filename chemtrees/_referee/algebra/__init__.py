"""The algebra that proves a claim at every order. `proofs` has the two methods."""
