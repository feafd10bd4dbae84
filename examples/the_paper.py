"""A walk through the paper that chemtrees starts from.

K. Viswanathan Iyer and K. R. Udaya Kumar Reddy, "Wiener index of binomial trees and Fibonacci trees",
arXiv:0910.4432.
"""

import sympy

import chemtrees as ct

F = sympy.fibonacci
binomial, fibonacci, binary = map(ct.family, ["binomial", "fibonacci", "binary-fibonacci"])

print("Theorem 1 gives the Wiener index of the binomial tree.")
print(binomial.check_formula("W = (k - 1)*2^(2k - 1) + 2^(k - 1)"))

print("\nFigure 4 computes that of the Fibonacci tree in a loop. It has a closed form too:")
closed_form = fibonacci.formula().expression
print(closed_form)
before, last = 0, 1
D = fibonacci.root_distance
for k in range(2, 9):
    before, last = last, last + before + F(k + 1) * D(k - 2) + F(k) * D(k - 1) + F(k + 1) * F(k)
    print(f"k = {k}: loop {last}, closed form {closed_form.subs('k', k)}")

print("\nLemma 3 is for the binary Fibonacci tree. As printed, its equation (23) is wrong:")
k = sympy.Symbol("k")
root_distance = binary.formula("root_distance").expression
two_back, one_back = (f"({root_distance.subs(k, k - lag)})" for lag in (2, 1))
shared = f"W(k) = W(k-1) + W(k-2) + F(k+1)*{two_back}"
print(binary.check_formula(f"{shared} + (F(k) - 1)*{one_back} + F(k+1)*(F(k) - 1) for k >= 3"))
print("\nJoining the two subtrees one after the other mends it:")
print(binary.check_formula(f"{shared} + F(k)*{one_back} + 2*F(k+1)*F(k) - F(k+2) for k >= 3"))

print("\nThe paper stops at the Wiener index. These formulas are proved too:")
for family in (binomial, fibonacci, binary):
    for index in ("diameter", "radius", "eccentric_connectivity", "mostar"):
        formula = family.formula(index)
        print(f"{family.name}, {index}, from k = {formula.valid_from}: {formula.expression}")
