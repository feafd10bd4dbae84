"""Check a formula from a paper: read the statement, and then prove or refute each claim in it.

Take `W(n) = n(n-1)(n-2)/6 for n >= 2`, as the Wiener index of the n-alkanes.

1. In `statements/`, `remarks` takes out what claims nothing. `tokens` cuts out a formula and a condition.
   `grammar` makes a tree of cases from the tokens, and `equations` gives each formula all
   the conditions that apply to it.
2. `left_sides` and `mentions` read `W(n)` whole, and `subjects` decides that W is the Wiener index.
3. `claims` parses both sides, and makes the claim a(k) = k(k-1)(k-2)/6 for the orders k >= 2. A spelling
   with two meanings gives a list of claims for each. With two parameters, `two_letters` makes the claims.
4. `judging` takes one claim at a time. It first asks `comparison` for a few orders, in the arithmetic of
   `precise`. At order 2 the claim gives 0 and the family has 1, so it fails.
5. Had they agreed, `proofs` would expand the difference of the two formulas with `normal_form`. `zeros` finds
   where a divisor vanishes, `decimals` fits rounded numbers, and `series` expands a generating function.
   Where the family has no proved formula, `tester` compares the claim with built members instead.
6. `mistakes` tries the usual slips, and proves that this formula gives the value at order k - 1.
7. `findings` runs these steps for each claim, and for each coefficient of a polynomial in x. `verdict` does
   that for each reading, and puts the best outcome into words. `referee` does all this for each statement.
"""
