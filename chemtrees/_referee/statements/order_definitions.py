"""A paper may count its members in another way than we do. `k := n + 1` says that its n is our k - 1."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from chemtrees._errors import ChemtreesError
from chemtrees._referee.statements.words import letters_in


class OrderDefinition(NamedTuple):
    """One of our parameters is step·letter + offset, for the paper's letter."""

    letter: str
    step: int = 1
    offset: int = 0

    def applied_to(self, order: str) -> str:
        return f"{self.step}*({order}) + ({self.offset})"


# One for each parameter of the family. None stands for a parameter that the paper has not defined.
DefinedOrders = tuple[OrderDefinition | None, ...]


def our_orders(orders: Sequence[str], defined: DefinedOrders) -> tuple[str, ...]:
    """The orders of one mention, which are in the paper's letters, as our parameters."""
    if not any(defined):
        return tuple(orders)
    if len(defined) == 2 and _are_swapped(orders, defined):
        orders = orders[::-1]
    ours = []
    for order, definition in zip(orders, defined, strict=True):
        if definition:
            require_its_letter(letters_in(order), definition)
        ours.append(definition.applied_to(order) if definition else order)
    return tuple(ours)


def shows_a_swap(orders: Sequence[str], letters: Sequence[str | None]) -> bool | None:
    """Whether the paper lists the second of these letters first. None if it uses neither of them."""
    for place, letter in enumerate(letters):
        if letter in letters_in(orders[place]):
            return False
        if letter in letters_in(orders[1 - place]):
            return True
    return None


def _are_swapped(orders: Sequence[str], defined: DefinedOrders) -> bool:
    """Whether the paper lists our n first. Numbers, as in W(2,3), follow its letters by the alphabet."""
    letters = [definition.letter if definition else None for definition in defined]
    if (is_swapped := shows_a_swap(orders, letters)) is not None:
        return is_swapped
    first, second = defined
    return first is not None and second is not None and first.letter > second.letter


def require_its_letter(letters: Collection[str], definition: OrderDefinition) -> None:
    if others := sorted(set(letters) - {definition.letter}):
        raise ChemtreesError(
            f"it has the letter {others[0]}, but the order was defined with {definition.letter}; "
            "use that letter, or define the order again"
        )
