"""A stand-in for the Metal compiler, which runs only on Apple's and Microsoft's systems.

clang parses each object as C++, against the declarations in metal_include/. It ignores Metal's attributes, so those are
read from the text, in the form that SPIRV-Cross prints. docs/judges.md lists what this cannot see.
"""
import re
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import manifest, tools
from ..glsl_types import Basic
from ..manifest import Pipeline, Stage
from ..probe import Json, TimedOut
from ..verdicts import Verdict, first_error, unanswered, verdict_on
from ..workbench import Workbench

CHECK = "metal stand-in"
INCLUDE = Path(__file__).with_name("metal_include")
CLANG = ["clang++-16", "-target", "arm64-apple-macos", "-std=c++17", "-nostdinc", "-I", str(INCLUDE), "-w",
         "-flax-vector-conversions=none", "-Wno-c++11-narrowing", "-fno-caret-diagnostics"]
INDEX_LIMITS = {"buffer": 31, "texture": 128, "sampler": 16, "attribute": 31, "color": 8}
QUALIFIERS = {"vertex": "vertex", "fragment": "fragment", "compute": "kernel"}

# These become duplicates of the `thread` overloads once address spaces are erased.
ADDRESS_SPACE_OVERLOAD = re.compile(r"(?m)^.*operator \[\].*\) (const )?(device|constant|threadgroup)\n.*\n.*\n *\}$")
# Metal has no double, so its literals are floats.
FLOAT_LITERAL = re.compile(r"(?<![\w.])\d+\.\d+(e[-+]?\d+)?(?![\w.])")


def judge(bench: Workbench, pipelines: Sequence[Pipeline]) -> list[Verdict]:
    objects = manifest.stages_by_object(pipelines, "msl")
    if not objects:
        return []
    header = _precompiled_header()
    verdicts = bench.map(lambda stages: _judge_object(stages, header, bench.seconds), objects)
    for pipeline in filter(manifest.is_vertex_and_fragment, manifest.distinct_pipelines(pipelines, "msl")):
        verdicts.append(verdict_on(f"{CHECK} link", manifest.describe(pipeline, "msl"), _linkage_faults(*pipeline)))
    return verdicts


def _precompiled_header() -> Path:
    def make(folder: Path) -> None:
        # clang checks the header's path and time when it loads the result, so it is given a copy that stays put.
        (folder / "metal_stdlib").write_bytes(source)
        tools.run([*CLANG, "-x", "c++-header", folder / "metal_stdlib", "-o", folder / "metal.pch"])

    source = (INCLUDE / "metal_stdlib").read_bytes()
    return tools.installed("metal", [source, tools.run([CLANG[0], "--version"]).encode()], make) / "metal.pch"


def _judge_object(stages: list[Stage], header: Path, seconds: float) -> Verdict:
    subject, text = stages[0].describe("msl"), stages[0].artifacts["msl"].text()
    source = ADDRESS_SPACE_OVERLOAD.sub(lambda match: "\n" * match[0].count("\n"), text)
    source = FLOAT_LITERAL.sub(r"\g<0>f", source)
    assertions = dict.fromkeys(line for stage in stages for line in _layout_assertions(stage, text))
    try:
        done = subprocess.run([*CLANG, "-include-pch", str(header), "-fsyntax-only", "-x", "c++", "-"], text=True,
                              input="\n".join([source, *assertions]), capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return unanswered(CHECK, subject, TimedOut())
    if done.returncode != 0:
        return verdict_on(CHECK, subject, [re.sub(r" due to requirement '.*'", "", first_error(done.stderr))])
    return verdict_on(CHECK, subject, (fault for stage in stages for fault in _attribute_faults(stage, text)))


def _struct_body(text: str, name: str) -> str:
    match = re.search(rf"^struct {name}\n\{{\n(.*?)^\}};", text, re.M | re.S)
    return match[1] if match else ""


def _layout_assertions(stage: Stage, text: str) -> Iterator[str]:
    """C++ that holds if each of the manifest's uniforms is where Metal lays out a member of that size."""
    for struct, slot in re.findall(r"constant (\w+)& \w+ \[\[buffer\((\d+)\)\]\]", text):
        members = re.findall(r"(\w+)(?:\[\d+\])*;$", _struct_body(text, struct), re.M)
        for block in stage.resources_at("msl", "buffer", int(slot)):
            if "size" in block:
                yield f'static_assert(sizeof({struct}) <= {block["size"]}, "a block is larger than the manifest says");'
            for uniform in stage.uniforms_in(block):
                least, most = _size_range(uniform)
                fits = [f"(__builtin_offsetof({struct}, {member}) == {uniform['offset']} && "
                        f"sizeof({struct}::{member}) >= {least} && sizeof({struct}::{member}) <= {most})"
                        for member in members]
                yield (f'static_assert({" || ".join(fits) or "false"}, '
                       f'"no member has the offset and size of a uniform in the manifest");')


def _size_range(uniform: Json) -> tuple[int, int]:
    """The least and the most bytes that a member can take, if it has the uniform's strides."""
    basic = Basic.parse(uniform["type"]) or Basic("float")
    elements, stride = uniform.get("arraySize", 0), uniform.get("arrayStride", 0)
    if elements > 1:
        return elements * stride, elements * stride
    least = basic.columns * uniform.get("matrixStride", basic.column_bytes)
    # A vector of three may be packed or not.
    padded = least * 4 // 3 if (basic.rows, basic.columns) == (3, 1) else least
    return least, max(padded, stride)


def _attribute_faults(stage: Stage, text: str) -> Iterator[str]:
    entry_point = stage.artifacts["msl"].entry_point
    if not re.search(rf"\b{QUALIFIERS[stage.kind]} \S+ {entry_point}\(", text):
        yield f"there is no {QUALIFIERS[stage.kind]} function '{entry_point}'"
    locations = {"attribute": manifest.scalars_by_location(stage.inputs),
                 "color": manifest.scalars_by_location(stage.outputs)}
    for space, limit in INDEX_LIMITS.items():
        taken: set[tuple[int, str]] = set()
        pattern = rf"(?:, (\d+)>)? \w+ \[\[{space}\((\d+)\)(, index\(\d\))?"
        for count, first, blend_source in re.findall(pattern, text):
            for index in range(int(first), int(first) + int(count or 1)):
                if index >= limit:
                    yield f"{space}({index}) is past Metal's last, {limit - 1}"
                if (index, blend_source) in taken:
                    yield f"{space}({index}) is used twice"
                taken.add((index, blend_source))
                if not (index in locations[space] if space in locations else stage.resources_at("msl", space, index)):
                    yield f"{space}({index}) is not in the manifest"
    for side in ("in", "out"):
        varyings = _varyings(text, f"{entry_point}_{side}")
        if len(varyings) != len(dict(varyings)):
            yield "a user() name is used twice"
        if any(re.search(r"\dx\d|\[|<", declared) for _, declared in varyings):
            yield "a varying is a matrix or an array"


def _varyings(text: str, struct: str) -> list[tuple[str, str]]:
    """The user() name and the type of each member."""
    members = re.findall(r"^ *(\S.*) \w+ \[\[user\((\w+)\).*\]\]( \[\d+\])?;", _struct_body(text, struct), re.M)
    return [(name, declared + size) for declared, name, size in members]


def _linkage_faults(vertex: Stage, fragment: Stage) -> Iterator[str]:
    writer, reader = vertex.artifacts["msl"], fragment.artifacts["msl"]
    written = dict(_varyings(writer.text(), f"{writer.entry_point}_out"))
    for name, declared in _varyings(reader.text(), f"{reader.entry_point}_in"):
        if name not in written:
            yield f"the vertex function does not write '{name}'"
        elif written[name] != declared:
            yield f"'{name}' is written as '{written[name]}' and read as '{declared}'"
