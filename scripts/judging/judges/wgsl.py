"""Tint, the WGSL compiler of Chromium's WebGPU."""
import json
from collections.abc import Sequence

from .. import manifest
from ..manifest import Pipeline, Stage
from ..probe import Crashed, TimedOut
from ..verdicts import Verdict, first_error, unanswered, verdict_on
from ..workbench import Workbench


def judge(bench: Workbench, pipelines: Sequence[Pipeline]) -> list[Verdict]:
    def judge_object(stages: list[Stage]) -> Verdict:
        subject = stages[0].describe("wgsl")
        try:
            log = bench.webgpu.ask(json.dumps({"source": stages[0].artifacts["wgsl"].text()}))["log"]
        except (TimedOut, Crashed) as error:
            return unanswered("tint", subject, error)
        return verdict_on("tint", subject, [first_error(log)] if log else [])

    return bench.map(judge_object, manifest.stages_by_object(pipelines, "wgsl"))
