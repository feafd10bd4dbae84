"""Check a formula from a paper: read the statement, and then prove or refute each claim in it.

Take `1. W(n) = n(n-1)(n-2)/6 for n >= 2`, as the Wiener index of the n-alkanes.

1. `statements/` reads the text. `lines` cuts a paper into statements. `surroundings` and `remarks` take out
   what claims nothing, here the label `1.`. `tokens` cuts out a formula and a condition, `grammar` makes a
   tree of cases, and `equations` gives each formula its conditions. `left_sides` and `mentions` read `W(n)`.
2. `subjects` lists what W can mean, after the paper's `definitions`. Here that is only the Wiener index.
   `truths` gets its values and its formula from the family.
3. `claims/one_letter` parses both sides, and makes the claim a(k) = k(k-1)(k-2)/6 for the orders k >= 2.
   A spelling with two readings gives claims for each. With two parameters, `two_letters` makes the claims.
4. In `judging/`, `findings` splits a polynomial into its coefficients, and `one_claim` takes each claim.
   It first asks `claims/comparison` for a few orders. At order 2 the claim gives 0 and the family has 1.
5. Had they agreed, `algebra/proofs` would expand the difference of the two formulas with `normal_form`.
   Where the family has no proved formula, `judging/tester` compares the claim with built members instead.
6. `judging/mistakes` tries the usual slips, and proves that this formula gives the value at order k - 1.
7. `verdict` puts the outcome of the best reading into words. `referee` runs these steps for each meaning of
   each statement, and `papers` counts the verdicts. `doubts` has what the lines around one leave open.

`stated/` makes a family of a paper's own edge partition.
"""
