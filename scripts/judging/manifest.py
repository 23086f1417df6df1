"""Reads a cache directory as an engine would. docs/manifest.md describes the keys."""
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .errors import UsageError
from .glsl_types import Basic
from .probe import Json

TARGETS = ("spirv", "msl", "hlsl", "glsl", "wgsl")


@dataclass(frozen=True)
class Artifact:
    path: Path
    entry_point: str

    def text(self) -> str:
        return self.path.read_text(errors="replace")


@dataclass(frozen=True, eq=False)
class Stage:
    program: str
    kind: str
    options: dict[str, str]
    artifacts: dict[str, Artifact]
    inputs: list[Json]
    outputs: list[Json]
    uniforms: list[Json]
    resources: list[Json]
    work_group_size: list[int] | None

    def key(self, target: str) -> tuple[str, ...]:
        """Equal for stages that one compiler run can judge: objects are named by their content."""
        return self.artifacts[target].path.name, self.kind, self.options.get(f"{target}Version", "")

    def describe(self, target: str) -> str:
        return f"{self.artifacts[target].path} ({self.program}, {self.kind})"

    def uniforms_in(self, block: Json) -> list[Json]:
        return [uniform for uniform in self.uniforms
                if (uniform.get("set", 0), uniform["binding"]) == (block.get("set"), block.get("binding"))]

    def resources_at(self, target: str, space: str, slot: int) -> list[Json]:
        """The resources that claim a slot, such as ("hlsl", "t", 3). Exactly one should, if the shader uses it."""
        return [resource for resource in self.resources
                if (first := resource.get(target, {}).get(space)) is not None
                and first <= slot < first + (resource.get("arraySize") or 1)]


# The stages of one permutation, in pipeline order.
Pipeline = tuple[Stage, ...]


def read(folder: Path) -> list[Pipeline]:
    try:
        manifest = json.loads((folder / "manifest.json").read_text())
    except (OSError, ValueError) as error:
        raise UsageError(f"{folder} is no cache directory: {error}") from error
    pipelines = []
    for program in manifest["programs"]:
        stages = [_stage(folder, manifest["options"], program, entry) for entry in program["stages"]]
        for indices in dict.fromkeys(tuple(permutation["stages"]) for permutation in program["permutations"]):
            pipelines.append(tuple(stages[index] for index in indices))
    return pipelines


def _stage(folder: Path, options: dict[str, str], program: Json, entry: Json) -> Stage:
    def rows(key: str, table: str) -> list[Json]:
        return [program[table][index] for index in entry[key]]

    name = program["file"] + "".join(mark + program[key] for mark, key in ((":", "technique"), ("@", "signature"))
                                     if program[key])
    artifacts = {target: Artifact(folder / entry[target]["object"], entry[target]["entryPoint"])
                 for target in TARGETS if target in entry}
    for artifact in artifacts.values():
        if not artifact.path.is_file():
            raise UsageError(f"{folder} is damaged: {artifact.path} is missing")
    return Stage(name, entry["stage"], options, artifacts, rows("inputs", "variables"), rows("outputs", "variables"),
                 rows("uniforms", "uniforms"), rows("resources", "resources"), entry.get("workGroupSize"))


def distinct_pipelines(pipelines: Iterable[Pipeline], target: str) -> list[Pipeline]:
    found: dict[object, Pipeline] = {}
    for pipeline in pipelines:
        if all(target in stage.artifacts for stage in pipeline):
            found.setdefault(tuple(stage.key(target) for stage in pipeline), pipeline)
    return list(found.values())


def stages_by_object(pipelines: Iterable[Pipeline], target: str) -> list[list[Stage]]:
    """For each distinct object, the manifest entries that name it. Their reflection may differ."""
    found: dict[object, list[Stage]] = {}
    for stage in dict.fromkeys(stage for pipeline in pipelines for stage in pipeline if target in stage.artifacts):
        found.setdefault(stage.key(target), []).append(stage)
    return list(found.values())


def describe(pipeline: Pipeline, target: str) -> str:
    return " ".join(str(stage.artifacts[target].path) for stage in pipeline) + f" ({pipeline[0].program})"


def is_vertex_and_fragment(pipeline: Pipeline) -> bool:
    return [stage.kind for stage in pipeline] == ["vertex", "fragment"]


def scalars_by_location(variables: Iterable[Json]) -> dict[int, str]:
    """The scalar type at each location that attributes or colour outputs take."""
    scalars = {}
    for variable in variables:
        if basic := Basic.parse(variable["type"]):
            for step in range(basic.columns * (variable.get("arraySize") or 1)):
                scalars[variable["location"] + step] = basic.scalar
    return scalars
