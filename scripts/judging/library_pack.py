"""Writes a pack that uses every built-in node in each of its stages, and every domain and middleware."""
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import tools
from .glsl_types import Basic

LIBRARY = tools.CHECKOUT / "shadernodes"
# Compilers take longer to start than to read a node, so each material holds several.
NODES_IN_A_MATERIAL = 12
GENERIC_TYPES = ("float", "vec3")
PARAMETER_TYPES = {"float": "Float", "vec2": "Vector2", "vec3": "Vector3", "vec4": "Vector4", "mat3": "Matrix3",
                   "mat4": "Matrix4", "int": "Int", "bool": "Boolean", "mat4[]": "Matrix4Array",
                   "sampler2D": "Texture2D", "samplerCube": "TextureCubeMap"}
GLOBALS = {"Vertex": "position", "Fragment": "color"}


@dataclass(frozen=True)
class Node:
    definition: str
    stage: str
    # The type and name of each pin. An array's type ends in [].
    inputs: list[tuple[str, str]]
    outputs: list[tuple[str, str]]


def write(folder: Path) -> None:
    folder.mkdir(parents=True)
    nodes = list(_nodes())
    (folder / "Keep.j3sn").write_text(_keepers({kind for node in nodes for kind, _ in node.outputs}))
    for stage in GLOBALS:
        own = [node for node in nodes if node.stage == stage]
        for number, start in enumerate(range(0, len(own), NODES_IN_A_MATERIAL)):
            (folder / f"{stage}{number}.j3md").write_text(_material(stage, own[start:start + NODES_IN_A_MATERIAL]))

    for domain in _paths("*.j3dom"):
        (folder / f"{Path(domain).stem}.j3md").write_text(
            f"MaterialDef M {{\n    Technique {{\n        Domain : {domain}\n    }}\n}}\n")
    signatures = {Path(middleware).stem: {"programs": ["Forward.j3md"], "middlewares": [middleware]}
                  for middleware in _paths("*.j3mw")}
    signatures["plain"] = {"programs": ["Forward.j3md"]}
    (folder / "shaderbake.json").write_text(json.dumps({"signatures": signatures}, indent=2))


def _paths(pattern: str) -> list[str]:
    return sorted(path.relative_to(LIBRARY).as_posix() for path in LIBRARY.rglob(pattern))


def _nodes() -> Iterator[Node]:
    for path in _paths("*.j3sn"):
        for text in re.split(r"\bShaderNodeDefinition\s+", (LIBRARY / path).read_text())[1:]:
            name, stage = text.split()[0], re.findall(r"Type\s*:\s*(\w+)", text)[0]
            for generic in GENERIC_TYPES if "genType" in text else ("",):
                definition = f"{name}<{generic}> : {path}" if generic else f"{name} : {path}"
                inputs, outputs = (_pins(text.replace("genType", generic), block) for block in ("Input", "Output"))
                yield from (Node(definition, each, inputs, outputs) for each in GLOBALS if stage in (each, "Any"))


def _pins(definition: str, block: str) -> list[tuple[str, str]]:
    body = re.findall(rf"^\s*{block}\s*\{{(.*?)\}}", definition, re.M | re.S)[0]
    pins = re.findall(r"^\s*(\w+)[ \t]+(\w+)(\[)?", body, re.M)
    return [(kind + ("[]" if bracket else ""), name) for kind, name, bracket in pins]


def _keepers(kinds: set[str]) -> str:
    """For each type, a node that adds a value to the stage's Global, so that no output is pruned."""
    definitions = []
    for kind in sorted(kinds):
        basic = Basic.parse(kind)
        assert basic is not None, kind
        value = f"(value * vec{basic.columns}(1.0))" if basic.columns > 1 else "value"
        scalar = f"length({value})" if basic.rows > 1 else f"float({value})"
        definitions.append(f"ShaderNodeDefinition Keep_{kind} {{\nType : Any\nInput {{\n{kind} value\nvec4 total\n}}\n"
                           f"Output {{\nvec4 total\n}}\nCode {{\ntotal += {scalar};\n}}\n}}\n")
    return f"ShaderNodeDefinitions {{\n{''.join(definitions)}}}\n"


def _material(stage: str, nodes: list[Node]) -> str:
    parameters = {"NumberOfBones": "Int NumberOfBones : 4"}
    blocks = []
    total = f"Global.{GLOBALS[stage]}"
    for number, node in enumerate(nodes):
        mappings = []
        for index, (kind, pin) in enumerate(node.inputs):
            # The pins of a node get different parameters, or the optimiser would fold a - a away.
            parameter = f"{kind.replace('[]', 's').capitalize()}In{index}"
            if kind in PARAMETER_TYPES:
                parameters[parameter] = f"{PARAMETER_TYPES[kind]} {parameter}"
                mappings.append(f"{pin} = MatParam.{parameter}")
            else:
                mappings.append(f"{pin} = %%{kind}(2.0)%%")
        blocks.append(_node(f"N{number}", node.definition, mappings, ""))
        for kind, pin in node.outputs:
            blocks.append(_node(f"Keep{len(blocks)}", f"Keep_{kind} : Keep.j3sn",
                                [f"value = N{number}.{pin}", f"total = {total}"], f"{total} = total"))
    position = _node("Place", "Value<vec4> : Shaderbake/Nodes/Arithmetic.j3sn", ["value = Global.position"],
                     "Global.position = value")
    other = f"VertexShaderNodes {{\n{position}}}\n" if stage == "Fragment" else ""
    declared = "\n".join(parameters.values())
    return (f"MaterialDef M {{\nMaterialParameters {{\n{declared}\n}}\n"
            f"Technique {{\n{other}{stage}ShaderNodes {{\n{''.join(blocks)}}}\n}}\n}}\n")


def _node(name: str, definition: str, inputs: list[str], output: str) -> str:
    mappings = "\n".join(inputs)
    return (f"ShaderNode {name} {{\nDefinition : {definition}\n"
            f"InputMappings {{\n{mappings}\n}}\nOutputMappings {{\n{output}\n}}\n}}\n")
