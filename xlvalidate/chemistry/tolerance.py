"""How far a measured mass may be from the true one."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

_Mass = TypeVar("_Mass", float, "NDArray[float64]")


@dataclass(frozen=True, slots=True)
class Tolerance:
    """Plus or minus `value`, in "ppm", "Da" or "m/z"."""

    value: float
    unit: str = "ppm"

    def at(self, mass: _Mass, charge: int = 1) -> _Mass:
        """The tolerance in daltons, for an ion of this mass or for each of an array."""
        if self.unit == "ppm":
            return mass * (self.value * 1e-6)
        # The power only gives the answer the shape of `mass`.
        return mass**0 * (self.value * (abs(charge) if self.unit == "m/z" else 1))

    def __str__(self) -> str:
        return f"{self.value:g} {self.unit}"
