"""Turns a scene into the inputs of a draw, from the manifest alone. See probes/draw_request.h."""
from collections.abc import Iterator, Sequence
from typing import TypeVar

from ..manifest import Pipeline, Stage
from ..probe import Json
from .scene import PADDING, Attribute, Block, Scene, Texture, Uniform, pack

Named = TypeVar("Named", Attribute, Uniform, Block, Texture)


class DrawFailed(Exception):
    """The objects or their manifest do not allow a draw."""


def vulkan_inputs(pipeline: Pipeline, scene: Scene) -> Iterator[str]:
    yield from _attributes(pipeline[0], scene)
    resources = {(resource["binding"], resource["name"]): resource
                 for stage in pipeline for resource in stage.resources if "binding" in resource}
    if len(resources) != len({binding for binding, _ in resources}):
        raise DrawFailed("two resources share a binding")
    for resource in resources.values():
        for element, (kind, data) in enumerate(_contents(resource, pipeline, scene)):
            yield f"{kind} both {resource['binding']} {element} {data.hex()}"


def webgpu_inputs(pipeline: Pipeline, scene: Scene) -> Iterator[str]:
    yield from vulkan_inputs(pipeline, scene)
    samplers = {resource["webgpu"]["sampler"] for stage in pipeline for resource in stage.resources
                if resource["kind"] == "texture"}
    yield from (f"sampler both {binding} 0 00" for binding in sorted(samplers))


def direct3d_inputs(pipeline: Pipeline, scene: Scene) -> Iterator[str]:
    yield from _attributes(pipeline[0], scene)
    for stage in pipeline:
        for resource in stage.resources:
            slots = resource.get("hlsl")
            if not slots:
                continue
            for element, (kind, data) in enumerate(_contents(resource, pipeline, scene)):
                yield f"{kind} {stage.kind} {slots['b' if kind == 'block' else 't']} {element} {data.hex()}"
                if "s" in slots:
                    yield f"sampler {stage.kind} {slots['s']} {element} 00"


def _named(candidates: Sequence[Named], entry: Json) -> Named:
    for candidate in candidates:
        if candidate.name == entry["name"]:
            return candidate
    raise DrawFailed(f"the manifest lists '{entry['name']}', which the source does not declare")


def _attributes(vertex: Stage, scene: Scene) -> Iterator[str]:
    taken: set[int] = set()
    for variable in vertex.inputs:
        attribute = _named(scene.attributes, variable)
        for location, vertices in enumerate(attribute.slots, variable["location"]):
            if location in taken or location >= 16:
                raise DrawFailed(f"'{attribute.name}' has the location {location}, which is taken or too high")
            taken.add(location)
            yield f"{attribute.scalar} vertex {location} 0 {pack(attribute.scalar, vertices).hex()}"


def _contents(resource: Json, pipeline: Pipeline, scene: Scene) -> list[tuple[str, bytes]]:
    if resource["kind"] == "texture":
        return [("texture", pack("float", texel)) for texel in _named(scene.textures, resource).texels]
    uniforms = [uniform for stage in pipeline for uniform in stage.uniforms_in(resource)]
    if not uniforms:
        return [("block", bytes.fromhex(_named(scene.blocks, resource).hex))]
    # An engine fills one buffer for both stages.
    data = bytearray(PADDING * (resource["size"] // len(PADDING)))
    for uniform in uniforms:
        _write(data, uniform, _named(scene.uniforms, uniform))
    return [("block", bytes(data))]


def _write(data: bytearray, entry: Json, uniform: Uniform) -> None:
    rows = uniform.type.rows
    for index, element in enumerate(uniform.elements):
        for column in range(uniform.type.columns):
            start = entry["offset"] + index * entry.get("arrayStride", 0) + column * entry.get("matrixStride", 0)
            packed = pack(uniform.type.scalar, element[column * rows:(column + 1) * rows])
            if start + len(packed) > len(data):
                raise DrawFailed(f"'{uniform.name}' ends outside its block")
            data[start:start + len(packed)] = packed
