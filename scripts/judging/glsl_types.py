"""GLSL's scalar, vector and matrix types."""
import re
from dataclasses import dataclass

PREFIXES = {"float": "", "double": "d", "int": "i", "uint": "u", "bool": "b"}


@dataclass(frozen=True)
class Basic:
    """A vector is one column."""

    scalar: str
    rows: int = 1
    columns: int = 1

    @staticmethod
    def parse(name: str) -> "Basic | None":
        if name in PREFIXES:
            return Basic(name)
        match = re.fullmatch(r"([diub]?)(vec|mat)([234])(?:x([234]))?", name)
        if not match:
            return None
        scalar = next(scalar for scalar, prefix in PREFIXES.items() if prefix == match[1])
        return Basic(scalar, int(match[4] or match[3]), int(match[3]) if match[2] == "mat" else 1)

    @property
    def name(self) -> str:
        prefix = PREFIXES[self.scalar]
        if self.columns > 1:
            return f"{prefix}mat{self.columns}" + (f"x{self.rows}" if self.rows != self.columns else "")
        return f"{prefix}vec{self.rows}" if self.rows > 1 else self.scalar

    @property
    def column_bytes(self) -> int:
        return self.rows * (8 if self.scalar == "double" else 4)
