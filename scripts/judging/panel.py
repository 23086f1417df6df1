"""The judges of cache directories, by the names that --only takes."""
from collections.abc import Callable, Iterable, Sequence

from .drawing.routes import ROUTES
from .judges import glsl, hlsl, metal, wgsl
from .manifest import Pipeline
from .verdicts import Verdict
from .workbench import Workbench

JUDGES: dict[str, Callable[[Workbench, Sequence[Pipeline]], list[Verdict]]] = {
    "fxc": hlsl.judge_with_fxc,
    "dxc": hlsl.judge_with_dxc,
    "mesa": glsl.judge_with_mesa,
    "webgl": glsl.judge_with_webgl,
    "metal": metal.judge,
    "tint": wgsl.judge,
}
TARGETS = {"fxc": "hlsl", "dxc": "hlsl", "mesa": "glsl", "webgl": "glsl", "metal": "msl", "tint": "wgsl",
           **{name: route.target for name, route in ROUTES.items()}}


def targets_of(names: Iterable[str]) -> set[str]:
    """The targets that these judges and draws take."""
    return {TARGETS[name] for name in names}


def judge(bench: Workbench, names: Iterable[str], pipelines: Sequence[Pipeline]) -> list[Verdict]:
    """Each judge takes the objects of its own target, and passes over the rest."""
    return [verdict for name in names if name in JUDGES for verdict in JUDGES[name](bench, pipelines)]
