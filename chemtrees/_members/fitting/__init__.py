"""Families that a function builds, and formulas that are fitted to built members.

A fit is not a proof. It is accepted only if it predicts members that took no part in it.

Take the Wiener index of `parallelogram`. `lattices` gives its graph for each m and n, and `built_members`
keeps those. `samples` decides how many to build. `search` has `grids` look for a polynomial in m and n, which
finds none, and then finds one for m <= n and one for m >= n. `search` tests them on far members, and `fits`
makes a `Formula` of them. With one parameter, `search` takes a recurrence from the solver that proofs use.
"""
