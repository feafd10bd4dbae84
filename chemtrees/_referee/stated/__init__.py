"""A family that is only the edge partition that a paper states. It has numbers, and no structures.

`lines` finds the counts in a paper, and `reading` reads them.
`possibility` refuses those that no connected graph has.
`stated_members` gives the values, and `with_one_letter` or `with_two_letters` the formulas.
"""
