"""Declares what the vertex stage passes to the fragment stage, writes it in one and reads it in the other."""
from dataclasses import replace

from ..drawing.scene import INTERPOLATED_W
from ..glsl_types import Basic
from .stage import StageCode
from .types import Array, Member, Struct, Type, has_integers, slots
from .vocabulary import Vocabulary

# Every target has at least 15, and one carries the vertex stage's sum.
ROOM = 13


def _w(qualifiers: str) -> float:
    return next((w for word, w in INTERPOLATED_W.items() if word in qualifiers), INTERPOLATED_W["smooth"])


class Varyings:
    def __init__(self, words: Vocabulary, vertex: StageCode, fragment: StageCode) -> None:
        self._words, self._vertex, self._fragment = words, vertex, fragment
        self._explicit = words.version >= 440 and words.has("explicit layout")
        self._next_location = 0

    def add_all(self) -> None:
        words = self._words
        adders = [self._add_variable] * words.random.randint(1, 4) * words.has("varyings")
        adders += [self._add_block] * words.random.randint(1, 2) * words.has("varying blocks")
        adders += [self._add_shared_location] * self._explicit
        words.random.shuffle(adders)
        for add in adders:
            if self._next_location < ROOM:
                add(min(ROOM - self._next_location, 8))

    def carry_sum(self) -> None:
        name = self._words.names.fresh("carried")
        layout = self._layout(1)
        self._declare(f"{layout}flat out vec4 {name};", f"{layout}flat in vec4 {name};")
        self._vertex.add(f"{name} = {self._vertex.sum};")
        self._fragment.add(f"{self._fragment.sum} += {name};")
        self._fragment.expect(self._vertex.expected_sum)

    def _declare(self, written: str, read: str) -> None:
        self._vertex.declarations.append(written)
        self._fragment.declarations.append(read)

    def _layout(self, count: int) -> str:
        location = self._next_location
        self._next_location += count
        return f"layout(location = {location}) " if self._explicit else ""

    def _interpolation(self, kind: Type) -> str:
        if has_integers(kind):
            return "flat "
        if not self._words.chance(0.6, "interpolation"):
            return ""
        return self._words.random.choice(("flat ", "noperspective ", "smooth ", "centroid ", "noperspective centroid "))

    def _add_variable(self, room: int) -> None:
        words = self._words
        kind = words.type(room)
        name = words.variable_name("v", kind)
        layout = self._layout(slots(kind))
        written = read = self._interpolation(kind)
        # From GLSL 4.40 the fragment stage alone decides, and from 4.20 invariance is the vertex stage's affair.
        if words.version >= 440 and words.chance(0.3):
            written = self._interpolation(Basic("float"))
        if words.chance(0.15, "interpolation"):
            written = "invariant " + written
            read = read if words.version >= 420 else "invariant " + read
        is_coarse = isinstance(kind, Basic) and kind.columns == 1 and words.chance(0.5, "precision")
        precisions = [words.random.choice(("", "mediump ", "highp ")) if is_coarse else "" for _ in range(2)]
        other_name = words.names.fresh("v") if self._explicit and words.chance(0.3) else name

        self._vertex.declarations.append(f"{layout}{written}out {precisions[0]}{words.declare(kind, name)};")
        values = self._vertex.write(name, kind, None if is_coarse else _w(read))
        if words.chance(0.9):
            self._fragment.declarations.append(f"{layout}{read}in {precisions[1]}{words.declare(kind, other_name)};")
            if words.chance(0.9):
                self._fragment.read(other_name, kind, values)

    def _add_block(self, room: int) -> None:
        words = self._words
        # Where a block has a location, Mesa refuses an array of it, or an instance name on one side only.
        count = 2 if room >= 2 and not self._explicit and words.chance(0.15, "arrays") else 1
        is_named = [count > 1 or words.chance(0.7) for _ in range(2)]
        if self._explicit:
            is_named[1] = is_named[0]
        members = words.members(room // count, bools=False, is_global=not all(is_named))
        block = Struct("", tuple(replace(member, qualifiers=self._interpolation(member.type)) for member in members))
        # Mesa's Vulkan driver ignores the interpolation of members in an array of blocks.
        if any(member.qualifiers for member in block.members):
            count = 1
        name, layout = words.variable_name("B", block), self._layout(slots(block) * count)
        instances = [words.variable_name("b", block) if named else "" for named in is_named]
        if all(is_named) and words.chance(0.4):
            instances[1] = instances[0]
        size = f"[{count}]" if count > 1 else ""
        self._declare(*(f"{layout}{direction} {name} {words.body(block.members)} {instance}{size};"
                        for direction, instance in zip(("out", "in"), instances)))

        def paths(instance: str) -> list[tuple[str, Member]]:
            prefixes = [f"{instance}[{index}]." for index in range(count)] if size else [instance and f"{instance}."]
            return [(prefix + member.name, member) for prefix in prefixes for member in block.members]

        for (written, member), (read, _) in zip(*map(paths, instances)):
            values = self._vertex.write(written, member.type, _w(member.qualifiers))
            if words.chance(0.9):
                self._fragment.read(read, member.type, values)

    def _add_shared_location(self, room: int) -> None:
        words = self._words
        scalar = words.random.choice(("int", "uint")) if words.chance(0.3, "integers") else "float"
        interpolation = self._interpolation(Basic(scalar))
        count = 2 if room >= 2 and words.chance(0.2, "arrays") else 1
        location, component = self._next_location, 0
        self._next_location += count
        for rows in words.random.choice(((2, 2), (1, 3), (3, 1), (1, 1, 2), (1, 2))):
            kind: Type = Array(Basic(scalar, rows), count) if count > 1 else Basic(scalar, rows)
            name = words.variable_name("v", kind)
            head = f"layout(location = {location}, component = {component}) {interpolation}"
            self._declare(f"{head}out {words.declare(kind, name)};", f"{head}in {words.declare(kind, name)};")
            self._fragment.read(name, kind, self._vertex.write(name, kind, _w(interpolation)))
            component += rows
