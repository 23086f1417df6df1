"""The values of one draw, by the author's names. Nothing here depends on what shaderbake made of the program."""
import struct
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..glsl_types import Basic

CLEAR_COLOR = [-1.0, -1.0, -1.0, -1.0]
# A triangle over the viewport. Its corners differ in w, so that flat, smooth and noperspective give three values.
TRIANGLE: list[float] = [-1, -1, 0, 1, 6, -2, 0, 2, -4, 12, 0, 4]
# Fills the bytes of a block that nothing should read.
PADDING = struct.pack("f", 777)


def pack(scalar: str, values: Iterable[float]) -> bytes:
    return b"".join(struct.pack("f", value) if scalar == "float" else struct.pack("i", int(value)) for value in values)


@dataclass(frozen=True)
class Attribute:
    name: str
    scalar: str
    # For each location that it takes, four components for each of the three vertices.
    slots: list[list[float]]


@dataclass(frozen=True)
class Uniform:
    """A loose uniform, or one leaf of a uniform struct, such as lights[1].color."""

    name: str
    type: Basic
    # For each array element, its components, column by column.
    elements: list[list[float]]


@dataclass(frozen=True)
class Block:
    name: str
    hex: str


@dataclass(frozen=True)
class Texture:
    name: str
    # The one texel of each array element.
    texels: list[list[float]]


@dataclass
class Scene:
    attributes: list[Attribute] = field(default_factory=lambda: [Attribute("inPosition", "float", [TRIANGLE])])
    uniforms: list[Uniform] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    textures: list[Texture] = field(default_factory=list)
