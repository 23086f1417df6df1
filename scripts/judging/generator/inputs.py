"""Declares what an engine feeds to a program, gives it values in the scene, and reads it in the stages."""
from collections.abc import Iterator
from dataclasses import replace

from ..drawing.scene import PADDING, Attribute, Block, Scene, Texture, Uniform, pack
from ..glsl_types import Basic
from .stage import StageCode
from .types import Array, Struct, Type, leaves, slots, std140
from .vocabulary import Vocabulary


class Inputs:
    def __init__(self, words: Vocabulary, vertex: StageCode, fragment: StageCode) -> None:
        self._words, self._vertex, self._fragment = words, vertex, fragment
        self._next_binding = words.random.randint(1, 3)
        self.scene = Scene(uniforms=[Uniform(words.one, Basic("int"), [[1]])])

    def add_all(self) -> None:
        if self._words.has("attributes"):
            self._add_attributes()
        for feature, most, add in (("uniforms", 4, self._add_uniform), ("uniform blocks", 2, self._add_block),
                                   ("textures", 3, self._add_texture)):
            for _ in range(self._words.random.randint(1, most) * self._words.has(feature)):
                add()

    def _readers(self) -> list[StageCode]:
        return self._words.random.choice(([self._vertex], [self._fragment], [self._vertex, self._fragment]))

    def _values(self, scalar: str, count: int) -> list[float]:
        return [self._words.value(scalar) for _ in range(count)]

    def _binding(self, count: int) -> list[str]:
        if self._words.version < 420 or not self._words.chance(0.6, "explicit layout"):
            return []
        binding = self._next_binding
        self._next_binding += count + self._words.random.randint(0, 1)
        return [f"binding = {binding}"]

    def _add_attributes(self) -> None:
        words = self._words
        # Explicit locations count down from the top, which leaves the others an unbroken range.
        room, top = 12, 16
        for _ in range(words.random.randint(1, 4)):
            kind = words.type(min(room, 6), structs=False, nested_arrays=False)
            name, layout = words.variable_name("a", kind), ""
            if words.chance(0.4, "explicit layout"):
                top -= slots(kind)
                layout = f"layout(location = {top}) "
            self._vertex.declarations.append(f"{layout}in {words.declare(kind, name)};")
            basic = next(leaves(name, kind))[1]
            columns = [self._values(basic.scalar, 4) for _ in range(slots(kind))]
            self.scene.attributes.append(Attribute(name, basic.scalar, [column * 3 for column in columns]))
            if words.chance(0.9):
                self._vertex.read(name, kind, [value for column in columns for value in column[:basic.rows]])
            room -= slots(kind)
            if room == 0:
                break

    def _add_uniform(self) -> None:
        words = self._words
        kind = words.type(10, bools=True, nested_arrays=False)
        name = words.variable_name(words.random.choice(("u", "m_U")), kind)
        is_coarse = isinstance(kind, Basic) and kind.columns == 1 and kind.scalar != "bool"
        is_coarse = is_coarse and words.chance(0.5, "precision")
        uniforms = list(self._uniform_leaves(name, kind))
        self.scene.uniforms += uniforms
        values = [value for uniform in uniforms for element in uniform.elements for value in element]
        for stage in self._readers():
            precision = words.random.choice(("", "mediump ", "highp ")) if is_coarse else ""
            stage.declarations.append(f"uniform {precision}{words.declare(kind, name)};")
            if words.chance(0.9):
                stage.read(name, kind, values)

    def _uniform_leaves(self, path: str, kind: Type) -> Iterator[Uniform]:
        """OpenGL and the manifest both take a struct apart, and keep an array of a basic type whole."""
        element, count = (kind.element, kind.size) if isinstance(kind, Array) else (kind, 1)
        if isinstance(element, Basic):
            yield Uniform(path, element, [self._values(element.scalar, element.rows * element.columns)
                                          for _ in range(count)])
        elif isinstance(kind, Struct):
            for member in kind.members:
                yield from self._uniform_leaves(f"{path}.{member.name}", member.type)
        else:
            for index in range(count):
                yield from self._uniform_leaves(f"{path}[{index}]", element)

    def _add_block(self) -> None:
        words = self._words
        is_named = words.chance(0.6)
        members = words.members(14, bools=True, is_global=not is_named)
        block = Struct("", tuple(replace(member, qualifiers=self._matrix_order(member.type)) for member in members))
        row_major = words.chance(0.25, "matrices")
        layout = ", ".join(["std140", *["row_major"] * row_major, *self._binding(1)])
        name = words.variable_name("U", block)

        scalars: dict[int, str] = {}
        size = std140(block, 0, row_major, scalars)
        values = {offset: words.value(scalar) for offset, scalar in scalars.items()}
        data = b"".join(pack(scalars[offset], [values[offset]]) if offset in scalars else PADDING
                        for offset in range(0, size, 4))
        self.scene.blocks.append(Block(name, data.hex()))
        for stage in self._readers():
            instance = words.variable_name("u", block) if is_named else ""
            stage.declarations.append(f"layout({layout}) uniform {name} {words.body(block.members)} {instance};")
            for member, own in block.split(list(values.values())):
                if words.chance(0.85):
                    stage.read(f"{instance}.{member.name}" if is_named else member.name, member.type, own)

    def _matrix_order(self, kind: Type) -> str:
        if any(leaf.columns > 1 for _, leaf in leaves("", kind)) and self._words.chance(0.4):
            return self._words.random.choice(("layout(row_major) ", "layout(column_major) "))
        return ""

    def _add_texture(self) -> None:
        words = self._words
        name = words.names.fresh("t")
        words.names.invite(f"{name}Smplr", f"_{name}_sampler")
        count = 2 if words.chance(0.25, "arrays") else 1
        layout = "".join(f"layout({binding}) " for binding in self._binding(count))
        texels = [self._values("float", 4) for _ in range(count)]
        self.scene.textures.append(Texture(name, texels))
        for stage in self._readers():
            stage.declarations.append(f"{layout}uniform sampler2D {name}{f'[{count}]' if count > 1 else ''};")
            for index, texel in enumerate(texels):
                stage.sample(f"{name}[{index}]" if count > 1 else name, texel)
