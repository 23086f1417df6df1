"""Compares what D3DReflect reports with the manifest. It matches by slot and offset, as an engine binds."""
from collections.abc import Iterator

from ..glsl_types import Basic
from ..manifest import Stage, scalars_by_location
from ..probe import Json

# D3D_SHADER_INPUT_TYPE. All the others are unordered access views.
REGISTER_SPACES = {0: "b", 1: "t", 2: "t", 3: "s", 5: "t", 7: "t"}
# D3D_REGISTER_COMPONENT_TYPE and D3D_SHADER_VARIABLE_TYPE.
COMPONENT_TYPES = {1: "uint", 2: "int", 3: "float"}
VARIABLE_TYPES = {1: "uint", 2: "int", 3: "float", 19: "uint", 39: "double"}
MADE_BY_RASTERIZER = {"SV_ISFRONTFACE", "SV_SAMPLEINDEX", "SV_COVERAGE", "SV_PRIMITIVEID"}


def manifest_faults(stage: Stage, reflection: Json) -> Iterator[str]:
    # Direct3D 11's reflection does not tell register spaces apart.
    has_spaces = any("space" in resource["hlsl"] for resource in stage.resources)
    for binding in [] if has_spaces else reflection["bindings"]:
        yield from _binding_faults(stage, binding)
    if stage.kind == "vertex":
        attributes = [entry for entry in reflection["inputs"] if not entry["semantic"].upper().startswith("SV_")]
        yield from _location_faults(attributes, "TEXCOORD", stage.inputs)
    elif stage.kind == "fragment":
        colors = [entry for entry in reflection["outputs"] if entry["semantic"].upper() == "SV_TARGET"]
        yield from _location_faults(colors, "SV_TARGET", stage.outputs)
    elif reflection["threads"] != stage.work_group_size:
        yield f"the thread group is {reflection['threads']}, and workGroupSize is {stage.work_group_size}"


def _binding_faults(stage: Stage, binding: Json) -> Iterator[str]:
    space, name = REGISTER_SPACES.get(binding["type"], "u"), binding["name"]
    for slot in range(binding["slot"], binding["slot"] + max(binding["count"], 1)):
        claims = stage.resources_at("hlsl", space, slot)
        if len(claims) != 1:
            yield f"'{name}' takes {space} slot {slot}, where the manifest has {len(claims)} resources"
        elif not name.startswith(claims[0]["name"]) and any(other["name"] == name for other in stage.resources):
            yield f"'{name}' takes {space} slot {slot}, which the manifest gives to '{claims[0]['name']}'"
        elif space == "b":
            yield from _block_faults(stage, claims[0], binding)


def _block_faults(stage: Stage, block: Json, buffer: Json) -> Iterator[str]:
    if "size" in block and buffer["size"] > block["size"]:
        yield f"'{block['name']}' takes {buffer['size']} bytes, and the manifest says {block['size']}"
    members = {member["offset"]: member for member in buffer["members"]}
    for uniform in stage.uniforms_in(block):
        member = members.get(uniform["offset"])
        basic = Basic.parse(uniform.get("storage", uniform["type"]))
        if member is None:
            yield f"nothing is at offset {uniform['offset']}, where the manifest has '{uniform['name']}'"
        elif basic:
            elements = uniform.get("arraySize", 0)
            size = (max(elements - 1, 0) * uniform.get("arrayStride", 0)
                    + (basic.columns - 1) * uniform.get("matrixStride", 0) + basic.column_bytes)
            expected = (basic.scalar, elements, size)
            found = (VARIABLE_TYPES.get(member["type"]), member["elements"], member["size"])
            if found != expected:
                yield f"'{uniform['name']}' has the scalar, elements and bytes {found}; the manifest gives {expected}"


def _location_faults(parameters: list[Json], semantic: str, variables: list[Json]) -> Iterator[str]:
    scalars = scalars_by_location(variables)
    for parameter in parameters:
        name, scalar = _semantic(parameter), COMPONENT_TYPES.get(parameter["componentType"])
        if parameter["semantic"].upper() != semantic or parameter["index"] not in scalars:
            yield f"the semantic '{name}' is not {semantic} with a location from the manifest"
        elif scalar != scalars[parameter["index"]]:
            yield f"'{name}' is {scalar}, and the manifest says {scalars[parameter['index']]}"


def linkage_faults(vertex: Json, pixel: Json) -> Iterator[str]:
    """Direct3D 11 passes values between stages by register, so equal semantics are not enough."""
    outputs = {_semantic(output): output for output in vertex["outputs"]}
    if "SV_POSITION0" not in outputs:
        yield "the vertex shader has no SV_Position"
    for wanted in pixel["inputs"]:
        name = _semantic(wanted)
        given = outputs.get(name)
        if given is None:
            if wanted["semantic"].upper() not in MADE_BY_RASTERIZER:
                yield f"the vertex shader does not write '{name}'"
        elif given["register"] != wanted["register"]:
            yield f"'{name}' is written to register {given['register']} and read from {wanted['register']}"
        elif wanted["mask"] & ~given["mask"]:
            yield f"'{name}' is written with the mask {given['mask']} and read with {wanted['mask']}"
        elif given["componentType"] != wanted["componentType"]:
            yield f"'{name}' is written as one type and read as another"


def _semantic(parameter: Json) -> str:
    return f"{parameter['semantic'].upper()}{parameter['index']}"
