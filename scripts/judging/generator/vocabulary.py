"""Random types and values, and the several ways to spell one declaration."""
from collections.abc import Sequence
from random import Random

from ..glsl_types import Basic
from .names import Names
from .types import Array, Member, Struct, Type, slots

# A program has only some of these, so that most failures have few suspects.
FEATURES = ("structs", "arrays", "matrices", "integers", "size expressions", "interpolation", "precision",
            "explicit layout", "attributes", "varyings", "varying blocks", "uniforms", "uniform blocks", "textures",
            "helpers", "dynamic indices", "intrinsics")


class Vocabulary:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.version = random.choice((330, 450))
        share = random.choice((0.35, 0.55, 0.8))
        self._features = {feature for feature in FEATURES if random.random() < share}
        self.names = Names(random, random.choice((0, 0, 0.2, 0.7)))
        self.structs: list[Struct] = []
        # A constant whose value is 2, and an int uniform whose value is 1.
        self.two = self.names.fresh("two")
        self.one = self.names.fresh("one")

    def has(self, feature: str) -> bool:
        assert feature in FEATURES
        return feature in self._features

    def chance(self, probability: float, feature: str | None = None) -> bool:
        return (feature is None or self.has(feature)) and self.random.random() < probability

    def value(self, scalar: str = "float") -> int:
        """Small enough that a sum of two, times a third, is exact even at medium precision."""
        return self.random.randint(0, 1) if scalar == "bool" else self.random.randint(1, 31)

    def basic(self, bools: bool = False) -> Basic:
        if self.chance(0.3, "matrices"):
            return Basic("float", self.random.randint(2, 4), self.random.randint(2, 4))
        integers = ["int", "uint", "bool"] if bools else ["int", "uint"]
        scalar = self.random.choice(integers) if self.chance(0.4, "integers") else "float"
        return Basic(scalar, self.random.randint(1, 4))

    def type(self, room: int, bools: bool = False, structs: bool = True, nested_arrays: bool = True) -> Type:
        """A type of at most `room` slots, which must be 1 or more."""
        if room >= 2 and self.chance(0.3, "arrays"):
            size = self.random.randint(1, min(room, 3))
            element = self.type(room // size, bools, structs, nested_arrays)
            if isinstance(element, Array) and not (nested_arrays and self.version >= 430 and self.chance(0.5)):
                return element
            return Array(element, size)
        if structs and room >= 2 and self.chance(0.35, "structs"):
            members = self.members(room - 1, bools, nested_arrays)
            self.structs.append(Struct(self.names.fresh("S"), members))
            return self.structs[-1]
        while slots(basic := self.basic(bools)) > room:
            pass
        return basic

    def members(self, room: int, bools: bool, nested_arrays: bool = True,
                is_global: bool = False) -> tuple[Member, ...]:
        """The members of an anonymous block are global names."""
        members: list[Member] = []
        for _ in range(self.random.randint(1, 4)):
            repeat = bool(members) and self.chance(0.25) and slots(members[-1].type) <= room
            kind = members[-1].type if repeat else self.type(room, bools, nested_arrays=nested_arrays)
            name = self.names.fresh("m") if is_global else self.names.member([member.name for member in members])
            members.append(Member(name, kind))
            room -= slots(kind)
            if room == 0:
                break
        return tuple(members)

    def variable_name(self, stem: str, kind: Type) -> str:
        name = self.names.fresh(stem)
        if isinstance(kind, Struct):
            self.names.invite(*(f"{name}_{member.name}" for member in kind.members))
        elif slots(kind) > 1:
            self.names.invite(f"{name}_0", f"{name}_1")
        return name

    def declare(self, kind: Type, *names: str) -> str:
        """Such as "vec2 a[2], b[1 + 1]". Each call may spell the same thing another way."""
        sizes: list[int] = []
        while isinstance(kind, Array):
            sizes.append(kind.size)
            kind = kind.element
        base = kind.name
        if isinstance(kind, Basic) and kind.columns == kind.rows > 1 and self.chance(0.3):
            base = f"mat{kind.rows}x{kind.rows}"

        def brackets() -> str:
            return "".join(f"[{self._size(size)}]" for size in sizes)

        if self.chance(0.15):
            return f"{base}{brackets()} {', '.join(names)}"
        return f"{base} {', '.join(name + brackets() for name in names)}"

    def body(self, members: Sequence[Member]) -> str:
        """The braces of a struct or a block. Neighbours of one type sometimes share a declaration."""
        runs: list[list[Member]] = []
        for member in members:
            last = runs[-1][0] if runs else None
            if last and (last.type, last.qualifiers) == (member.type, member.qualifiers) and self.chance(0.5):
                runs[-1].append(member)
            else:
                runs.append([member])
        lines = [f"    {run[0].qualifiers}{self.declare(run[0].type, *(member.name for member in run))};\n"
                 for run in runs]
        return "{\n" + "".join(lines) + "}"

    def _size(self, size: int) -> str:
        if not self.chance(0.6, "size expressions"):
            return str(size)
        return self.random.choice((
            f"{size + 2} - {self.two}", f"{self.two} * {size} / 2", f"{size}u", f"0x{size}", f"{size * 2} >> 1",
            f"int({size}.5)", f"max({size}, 1)", f"ivec2(7, {size}).y", f"({self.two} > 1 ? {size} : 7)"))
