"""Shows that each judge accepts a known program, that each draw gives its known pixel, and that each can fail."""
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from . import baking, panel
from .drawing import routes
from .drawing.scene import Attribute, Scene, Texture, Uniform
from .glsl_types import Basic
from .manifest import Artifact, Pipeline, Stage
from .probe import Json
from .program import Program
from .verdicts import Verdict, refusals, verdict_on
from .workbench import Workbench

VERTEX = """in vec4 inPosition;
in vec4 inColor;
uniform mat2 m_Turn;
out vec4 color;
out vec2 turned;
void main() {
    color = inColor;
    turned = m_Turn * vec2(1.0, 10.0);
    gl_Position = inPosition;
}
"""
FRAGMENT = """uniform vec4 m_Tint;
uniform sampler2D m_Map;
in vec4 color;
in vec2 turned;
out vec4 result;
void main() {
    result = color * m_Tint + texture(m_Map, vec2(0.5)) + vec4(turned, 0.0, 0.0);
}
"""
PIXEL = (1 * 5 + 100 + 31, 2 * 6 + 200 + 42, 3 * 7 + 300, 4 * 8 + 400)
SCENE = Scene(
    attributes=[*Scene().attributes, Attribute("inColor", "float", [[1, 2, 3, 4] * 3])],
    uniforms=[Uniform("m_Turn", Basic("float", 2, 2), [[1, 2, 3, 4]]),
              Uniform("m_Tint", Basic("float", 4), [[5, 6, 7, 8]])],
    textures=[Texture("m_Map", [[100, 200, 300, 400]])])
PROGRAM = Program(330, VERTEX, FRAGMENT, SCENE, PIXEL)


def judge(bench: Workbench, shaderbake: str, names: Sequence[str]) -> list[Verdict]:
    def hear(heard: Sequence[str], pipelines: list[Pipeline]) -> list[Verdict]:
        return [*panel.judge(bench, heard, pipelines), *routes.judge(bench, heard, pipelines, SCENE, PIXEL)]

    folder = bench.scratch / "self-check"
    PROGRAM.write_pack(folder / "pack")
    bake = baking.bake(shaderbake, folder / "pack", folder / "cache",
                       ["-t", ",".join(sorted({"spirv", "msl", "hlsl", "glsl", *panel.targets_of(names)})),
                        "--glsl-version", "300es"], bench.seconds)
    if bake.errors:
        return bake.verdicts("self-check", must_bake=True)
    verdicts = hear(names, bake.pipelines)
    for name, expected, pipeline in _planted_faults(bake.pipelines[0], folder):
        if name in names:
            said = [f"{verdict.check}: {verdict.message}" for verdict in refusals(hear([name], [pipeline]))]
            missed = [] if any(re.search(expected, line) for line in said) else [f"{name} missed a planted fault"]
            verdicts.append(verdict_on("self-check", f"expected /{expected}/, and got {said}", missed))
    return verdicts


def _planted_faults(good: Pipeline, folder: Path) -> Iterator[tuple[str, str, Pipeline]]:
    """Each is a judge, a pattern for the refusal that it must give, and the program with the fault."""
    vertex, fragment = good

    def with_text(stage: Stage, target: str, text: str) -> Stage:
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as file:
            file.write(text)
        artifact = Artifact(Path(file.name), stage.artifacts[target].entry_point)
        return replace(stage, artifacts={**stage.artifacts, target: artifact})

    def edited(target: str, pattern: str, replacement: str) -> Pipeline:
        return vertex, with_text(fragment, target, re.sub(pattern, replacement, fragment.artifacts[target].text()))

    def changed(rows: list[Json], change: Callable[[Json], Json]) -> list[Json]:
        return [{**row, **change(row)} for row in rows]

    for name, target in (("fxc", "hlsl"), ("dxc", "hlsl"), ("mesa", "glsl"), ("webgl", "glsl"), ("metal", "msl")):
        yield name, "planted", edited(target, r"\Z", "\nfloat wrong() { return planted; }\n")
    if "wgsl" in fragment.artifacts:
        yield "tint", "planted", edited("wgsl", r"\Z", "\nfn wrong() -> f32 { return planted; }\n")
    for name in ("mesa", "webgl"):
        yield name, "link: .*renamed", edited("glsl", r"\bturned\b", "renamed")
    yield "fxc", "link: .*does not write", edited("hlsl", r"TEXCOORD\d", r"\g<0>9")
    yield "fxc", "link: .*register", edited("hlsl", r"struct \w+_Input\s*\{", r"\g<0> float4 extra : SV_Position;")
    yield "metal", "link: .*does not write", edited("msl", r"user\(locn", "user(other")
    yield "metal", "used twice", edited("msl", r"\[\[texture\(0\)\]\]", r"\g<0>, texture2d<float> twin \g<0>")

    moved = replace(fragment, uniforms=changed(fragment.uniforms, lambda row: {"offset": row["offset"] + 16}))
    shrunk = replace(fragment, uniforms=changed(fragment.uniforms, lambda row: {"type": "vec2"}))
    unlisted = replace(fragment, resources=[row for row in fragment.resources if row["kind"] != "texture"])
    shifted = replace(vertex, inputs=changed(vertex.inputs, lambda row: {"location": row["location"] + 4}))
    yield "fxc", "nothing is at offset", (vertex, moved)
    yield "fxc", "elements and bytes", (vertex, shrunk)
    yield "fxc", "manifest has 0 resources", (vertex, unlisted)
    yield "fxc", "semantic", (shifted, fragment)
    yield "metal", "offset and size", (vertex, moved)
    yield "metal", "offset and size", (vertex, shrunk)
    yield "metal", "texture.* not in the manifest", (vertex, unlisted)
    yield "metal", "attribute.* not in the manifest", (shifted, fragment)
    compute = replace(fragment, kind="compute", work_group_size=[8, 8, 1])
    yield "fxc", "thread group", (with_text(compute, "hlsl", "[numthreads(8, 4, 1)] void main() {}"),)

    overlapping = replace(vertex, uniforms=changed(vertex.uniforms, lambda row: {"matrixStride": 8}))
    for name in ("d3d11", "vulkan", "webgpu"):
        yield name, "the pixel is", (overlapping, fragment)
    yield "opengl", "the pixel is", edited("glsl", r"\*", "+")
