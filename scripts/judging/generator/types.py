"""The types of a generated program, and their std140 layout."""
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Union

from ..glsl_types import Basic


@dataclass(frozen=True)
class Array:
    element: "Type"
    size: int


@dataclass(frozen=True)
class Member:
    name: str
    type: "Type"
    qualifiers: str = ""


@dataclass(frozen=True)
class Struct:
    name: str
    members: tuple[Member, ...]

    def split(self, values: Sequence[float]) -> Iterator[tuple[Member, Sequence[float]]]:
        """Shares out the values of all components among the members."""
        for member in self.members:
            count = component_count(member.type)
            yield member, values[:count]
            values = values[count:]


Type = Union[Basic, Array, Struct]


def leaves(path: str, kind: Type) -> Iterator[tuple[str, Basic]]:
    """Every scalar, vector and matrix inside a variable, with the expression that names it."""
    if isinstance(kind, Basic):
        yield path, kind
    elif isinstance(kind, Array):
        for index in range(kind.size):
            yield from leaves(f"{path}[{index}]", kind.element)
    else:
        for member in kind.members:
            yield from leaves(f"{path}.{member.name}", member.type)


def components(path: str, kind: Basic) -> list[str]:
    if kind.columns > 1:
        return [f"{path}[{column}][{row}]" for column in range(kind.columns) for row in range(kind.rows)]
    return [f"{path}.{letter}" for letter in "xyzw"[:kind.rows]] if kind.rows > 1 else [path]


def component_count(kind: Type) -> int:
    return sum(leaf.rows * leaf.columns for _, leaf in leaves("", kind))


def slots(kind: Type) -> int:
    """How many locations a variable of this type takes."""
    return sum(leaf.columns for _, leaf in leaves("", kind))


def has_integers(kind: Type) -> bool:
    return any(leaf.scalar != "float" for _, leaf in leaves("", kind))


def std140(kind: Type, offset: int, row_major: bool, scalars: dict[int, str]) -> int:
    """Places a value at or after an offset, and returns its end. Adds each component's offset and type to `scalars`."""
    if isinstance(kind, Basic) and kind.columns == 1:
        start = _round_up(offset, 16 if kind.rows == 3 else kind.rows * 4)
        scalars.update((start + 4 * row, kind.scalar) for row in range(kind.rows))
        return start + kind.rows * 4
    offset = _round_up(offset, 16)
    if isinstance(kind, Basic):
        column_step, row_step = (4, 16) if row_major else (16, 4)
        scalars.update((offset + column * column_step + row * row_step, kind.scalar)
                       for column in range(kind.columns) for row in range(kind.rows))
        return offset + 16 * (kind.rows if row_major else kind.columns)
    if isinstance(kind, Array):
        for _ in range(kind.size):
            offset = _round_up(std140(kind.element, offset, row_major, scalars), 16)
        return offset
    for member in kind.members:
        by_rows = "row_major" in member.qualifiers or (row_major and "column_major" not in member.qualifiers)
        offset = std140(member.type, offset, by_rows, scalars)
    return _round_up(offset, 16)


def _round_up(offset: int, alignment: int) -> int:
    return -(-offset // alignment) * alignment
