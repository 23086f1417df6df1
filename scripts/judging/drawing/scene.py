"""The values of one draw, by the author's names. Nothing here depends on what shaderbake made of the program."""
import struct
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..glsl_types import Basic

Pixel = tuple[float, ...]
CLEAR_COLOR = [-1.0, -1.0, -1.0, -1.0]
# A triangle around the pixel's centre. Its corners differ in w, so flat, smooth and noperspective give three values.
# It stays inside the viewport, as Mesa's clipper can turn noperspective varyings into NaN.
TRIANGLE: list[float] = [-0.25, -0.25, 0, 1, 1.5, -0.5, 0, 2, -1, 3, 0, 4]
# What each of those makes of w at the pixel's centre.
INTERPOLATED_W = {"flat": 1.0, "noperspective": 2.0, "smooth": 16 / 11}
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
