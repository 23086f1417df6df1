"""Mesa, and ANGLE in Chromium's WebGL: each compiles the stages of a permutation and links them."""
import json
import re
from collections.abc import Callable, Sequence

from .. import manifest
from ..manifest import Pipeline
from ..probe import Crashed, Json, TimedOut
from ..verdicts import Outcome, Verdict, first_error, unanswered, verdict_on
from ..workbench import Workbench

WEBGL_VERSIONS = {"100es": "webgl 1", "300es": "webgl 2"}
# What other drivers have and Debian 12's Mesa lacks.
MESA_GAPS = re.compile(r"GLSL 4\.60 is not supported|extension `GL_EXT_shader_texture_lod' unsupported")


def judge_with_mesa(bench: Workbench, pipelines: Sequence[Pipeline]) -> list[Verdict]:
    def judge(pipeline: Pipeline) -> dict[object, Verdict]:
        return _judge(f"mesa {_version(pipeline)}", pipeline, bench.mesa.ask, MESA_GAPS)

    return _merged(bench.map(judge, manifest.distinct_pipelines(pipelines, "glsl")))


def judge_with_webgl(bench: Workbench, pipelines: Sequence[Pipeline]) -> list[Verdict]:
    def judge(pipeline: Pipeline) -> dict[object, Verdict]:
        return _judge(WEBGL_VERSIONS[_version(pipeline)], pipeline, lambda text: bench.webgl.ask(f"build({text})"))

    return _merged(bench.map(judge, [pipeline for pipeline in manifest.distinct_pipelines(pipelines, "glsl")
                                     if _version(pipeline) in WEBGL_VERSIONS]))


def _version(pipeline: Pipeline) -> str:
    return pipeline[0].options["glslVersion"]


def _judge(check: str, pipeline: Pipeline, ask: Callable[[str], Json],
           gaps: re.Pattern[str] | None = None) -> dict[object, Verdict]:
    """The verdicts are keyed by what they are about, so that an object in many permutations counts once."""
    kinds = {stage.kind for stage in pipeline}
    is_whole = kinds >= {"vertex", "fragment"} or kinds == {"compute"}
    sources = [{"stage": stage.kind, "source": stage.artifacts["glsl"].text()} for stage in pipeline]
    subject = manifest.describe(pipeline, "glsl")
    try:
        answer = ask(json.dumps({"version": _version(pipeline), "stages": sources, "link": is_whole}))
    except (TimedOut, Crashed) as error:
        return {pipeline: unanswered(f"{check} link", subject, error)}

    verdicts: dict[object, Verdict] = {}
    for stage, log in zip(pipeline, answer["stages"]):
        if log and gaps and (gap := gaps.search(log)):
            verdicts[stage.key("glsl")] = Verdict(check, Outcome.NO_VERDICT, stage.describe("glsl"), gap[0])
        else:
            verdicts[stage.key("glsl")] = verdict_on(check, stage.describe("glsl"), _faults(log))
    if is_whole and all(log is None for log in answer["stages"]):
        verdicts[pipeline] = verdict_on(f"{check} link", subject, _faults(answer["link"]))
    return verdicts


def _faults(log: str | None) -> list[str]:
    return [] if log is None else [first_error(log)]


def _merged(groups: list[dict[object, Verdict]]) -> list[Verdict]:
    return list({key: verdict for group in groups for key, verdict in group.items()}.values())
