"""Materials as a title block names them."""

from dataclasses import dataclass
from functools import cache

from cadgen.errors import CatalogueError
from cadgen.standards.table import read_table
from cadgen.text import Text


@dataclass(frozen=True)
class Material:
    key: str
    name: Text  # with its standard
    density_kg_m3: float
    kind: str  # steel, iron, bronze, aluminium, sintered, plastic, non-metal


@dataclass(frozen=True)
class Stock:
    """A material in the state in which it works."""

    material: Material
    treatment: Text | None  # heat treatment and hardness, worded as a technical requirement
    ultimate_mpa: float
    yield_mpa: float
    endurance_mpa: float  # σ₋₁ in reversed bending

    @property
    def requirements(self) -> tuple[Text, ...]:
        """For the drawing of a part made of it."""
        return (self.treatment,) if self.treatment else ()


@cache
def material(key: str) -> Material:
    for row in read_table("materials"):
        if row["key"] == key:
            name = Text(row["en"], row["ru"], row["uk"])
            return Material(key, name, float(row["density_kg_m3"]), row["kind"])
    raise CatalogueError(f"catalogs/materials.csv has no material {key!r}")
