"""Microsoft's compilers: FXC up to shader model 5.1, and DXC with its validator at 6.0 or later."""
from collections.abc import Sequence

from .. import manifest
from ..manifest import Pipeline, Stage
from ..probe import Crashed, Json, Probe, TimedOut
from ..verdicts import Verdict, first_error, unanswered, verdict_on
from ..workbench import Workbench
from . import d3d_reflection

PROFILES = {"vertex": "vs", "fragment": "ps", "compute": "cs"}


def compile_stage(compiler: Probe, stage: Stage, model: str, source: str) -> Json:
    profile = f"{PROFILES[stage.kind]}_{model.replace('.', '_')}"
    return compiler.ask(f"{profile} {stage.artifacts['hlsl'].entry_point} {source.encode().hex()}")


def _verdict(check: str, compiler: Probe, stage: Stage, model: str) -> tuple[Verdict, Json]:
    try:
        answer = compile_stage(compiler, stage, model, stage.artifacts["hlsl"].text())
    except (TimedOut, Crashed) as error:
        return unanswered(check, stage.describe("hlsl"), error), {"ok": False}
    faults = [] if answer["ok"] else [first_error(bytes.fromhex(answer["log"]).decode(errors="replace"))]
    return verdict_on(check, stage.describe("hlsl"), faults), answer


def _model(stage: Stage) -> str:
    return stage.options["hlslVersion"]


def judge_with_dxc(bench: Workbench, pipelines: Sequence[Pipeline]) -> list[Verdict]:
    def judge(stages: list[Stage]) -> Verdict:
        model = max(_model(stages[0]), "6.0")
        return _verdict(f"dxc {model}", bench.dxc, stages[0], model)[0]

    return bench.map(judge, manifest.stages_by_object(pipelines, "hlsl"))


def judge_with_fxc(bench: Workbench, pipelines: Sequence[Pipeline]) -> list[Verdict]:
    reflections: dict[object, Json] = {}

    def judge(stages: list[Stage]) -> list[Verdict]:
        first = stages[0]
        check = f"fxc {_model(first)}"
        compiled, answer = _verdict(check, bench.fxc, first, _model(first))
        if not answer["ok"]:
            return [compiled]
        if "reflection" not in answer:
            return [compiled, verdict_on(f"{check} manifest", compiled.subject, ["D3DReflect cannot read it"])]
        reflection = reflections[first.key("hlsl")] = answer["reflection"]
        faults = (fault for stage in stages for fault in d3d_reflection.manifest_faults(stage, reflection))
        return [compiled, verdict_on(f"{check} manifest", compiled.subject, faults)]

    objects = [stages for stages in manifest.stages_by_object(pipelines, "hlsl") if _model(stages[0]) < "6.0"]
    verdicts = [verdict for group in bench.map(judge, objects) for verdict in group]
    for pipeline in filter(manifest.is_vertex_and_fragment, manifest.distinct_pipelines(pipelines, "hlsl")):
        vertex, pixel = (reflections.get(stage.key("hlsl")) for stage in pipeline)
        if vertex and pixel:
            verdicts.append(verdict_on(f"fxc {_model(pipeline[0])} link", manifest.describe(pipeline, "hlsl"),
                                       d3d_reflection.linkage_faults(vertex, pixel)))
    return verdicts
