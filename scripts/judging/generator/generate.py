"""Makes the program of a seed."""
from random import Random

from ..program import Program
from .inputs import Inputs
from .stage import StageCode
from .varyings import Varyings
from .vocabulary import Vocabulary


def generate(seed: int) -> Program:
    words = Vocabulary(Random(seed))
    vertex, fragment = StageCode(words), StageCode(words)
    inputs, varyings = Inputs(words, vertex, fragment), Varyings(words, vertex, fragment)
    inputs.add_all()
    varyings.add_all()
    for stage in (vertex, fragment):
        while words.chance(0.6, "intrinsics"):
            stage.call_intrinsic()
        if words.chance(0.5, "helpers"):
            stage.use_unset_local()
    varyings.carry_sum()

    vertex.declarations.append("in vec4 inPosition;")
    if words.chance(0.2, "interpolation"):
        vertex.declarations.append("invariant gl_Position;")
    vertex.add("gl_Position = inPosition;")
    color = words.names.fresh("color")
    fragment.declarations.append(f"out vec4 {color};")
    fragment.add(f"{color} = {fragment.sum};")
    return Program(words.version, vertex.text(), fragment.text(), inputs.scene, tuple(fragment.expected_sum))
