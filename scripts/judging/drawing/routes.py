"""The ways to draw a baked program, and the comparison of each one's pixel with the expected one."""
import json
import struct
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass

from .. import manifest
from ..judges import hlsl
from ..manifest import Pipeline
from ..probe import Crashed, Json, TimedOut
from ..verdicts import Verdict, first_error, unanswered, verdict_on
from ..workbench import Workbench
from . import feeding
from .feeding import DrawFailed
from .scene import Pixel, Scene

# Scenes hold whole numbers and weigh them by whole numbers, so a misplaced value moves a channel by 1 or more, and a
# wrong interpolation by nearly half of that. Rounding stays far below either.
TOLERANCE = 0.1


class NotCompiled(DrawFailed):
    """A compiler refused the program, which its own judge reports."""


def _pixel(answer: Json) -> Pixel:
    if "error" in answer:
        raise DrawFailed(answer["error"])
    return struct.unpack("4f", bytes.fromhex(answer["pixel"]))


def draw_glsl(bench: Workbench, version: str, sources: Sequence[str], scene: Scene,
              placement: Json | None = None) -> Pixel:
    stages = [{"stage": stage, "source": source} for stage, source in zip(("vertex", "fragment"), sources)]
    answer = bench.mesa.ask(json.dumps({"version": version, "stages": stages, "link": True, "scene": asdict(scene),
                                        "placement": placement}))
    for log in [*answer["stages"], answer["link"]]:
        if log is not None:
            raise NotCompiled(first_error(log))
    return _pixel(answer)


def _with_opengl(bench: Workbench, pipeline: Pipeline, scene: Scene) -> Pixel:
    placement = {"locations": {variable["name"]: variable["location"] for variable in pipeline[0].inputs},
                 "bindings": {resource["name"]: resource["binding"]
                              for stage in pipeline for resource in stage.resources if "binding" in resource}}
    sources = [stage.artifacts["glsl"].text() for stage in pipeline]
    return draw_glsl(bench, pipeline[0].options["glslVersion"], sources, scene, placement)


def _with_vulkan(bench: Workbench, pipeline: Pipeline, scene: Scene) -> Pixel:
    modules = [stage.artifacts["spirv"].path.read_bytes().hex() for stage in pipeline]
    return _pixel(bench.vulkan.ask(" ".join([*modules, *feeding.vulkan_inputs(pipeline, scene)])))


def _with_direct3d(bench: Workbench, pipeline: Pipeline, scene: Scene) -> Pixel:
    # Wine takes this pair for smooth interpolation. With one sample in a pixel, centroid changes nothing.
    sources = [stage.artifacts["hlsl"].text().replace("noperspective centroid ", "noperspective ")
               for stage in pipeline]
    answers = [hlsl.compile_stage(bench.fxc, stage, stage.options["hlslVersion"], source)
               for stage, source in zip(pipeline, sources)]
    if not all(answer["ok"] for answer in answers):
        raise NotCompiled("FXC refuses it")
    bytecode = [answer["bytecode"] for answer in answers]
    return _pixel(bench.direct3d.ask(" ".join([*bytecode, *feeding.direct3d_inputs(pipeline, scene)])))


def _with_webgpu(bench: Workbench, pipeline: Pipeline, scene: Scene) -> Pixel:
    sources = [stage.artifacts["wgsl"].text() for stage in pipeline]
    inputs = list(feeding.webgpu_inputs(pipeline, scene))
    return _pixel(bench.webgpu.ask(json.dumps({"sources": sources, "inputs": inputs})))


@dataclass(frozen=True)
class Route:
    target: str
    # The judge that reports a program which does not compile, so that the draw need not.
    compiler: str | None
    draw: Callable[[Workbench, Pipeline, Scene], Pixel]


ROUTES = {"opengl": Route("glsl", "mesa", _with_opengl), "vulkan": Route("spirv", None, _with_vulkan),
          "d3d11": Route("hlsl", "fxc", _with_direct3d), "webgpu": Route("wgsl", None, _with_webgpu)}


def judge(bench: Workbench, names: Sequence[str], pipelines: Sequence[Pipeline], scene: Scene,
          expected: Pixel) -> Iterator[Verdict]:
    """Draws by each route that is named."""
    for name, route in ROUTES.items():
        for pipeline in manifest.distinct_pipelines(pipelines, route.target) if name in names else []:
            check, subject = f"{name} draw", manifest.describe(pipeline, route.target)
            try:
                yield verdict_on(check, subject, differences(route.draw(bench, pipeline, scene), expected))
            except (TimedOut, Crashed) as error:
                yield unanswered(check, subject, error)
            except DrawFailed as error:
                if not (isinstance(error, NotCompiled) and route.compiler in names):
                    yield verdict_on(check, subject, [str(error)])


def differences(drawn: Pixel, expected: Pixel) -> Iterator[str]:
    def shown(pixel: Pixel) -> str:
        return " ".join(f"{channel:.2f}" for channel in pixel)

    if not all(abs(one - other) <= TOLERANCE for one, other in zip(drawn, expected)):
        yield f"the pixel is {shown(drawn)}, and should be {shown(expected)}"
