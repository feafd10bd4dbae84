"""The type of a numpy array, for annotations."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
