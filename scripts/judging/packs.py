"""Bakes the node library and the packs under testdata/, for each version that has a judge."""
import json
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import baking, library_pack, panel, tools
from .manifest import Pipeline
from .verdicts import Verdict
from .workbench import Workbench


@dataclass(frozen=True)
class Setting:
    target: str
    flags: tuple[str, ...]
    # An older version may lack what a program needs. Such programs are counted and left out.
    is_older: bool = False


SETTINGS = {
    "msl": Setting("msl", ()),
    "wgsl": Setting("wgsl", ()),
    "hlsl 5.0": Setting("hlsl", ("--hlsl-version", "5.0")),
    "hlsl 5.0 O0": Setting("hlsl", ("--hlsl-version", "5.0", "-O", "0")),
    "hlsl 4.1": Setting("hlsl", ("--hlsl-version", "4.1"), is_older=True),
    "hlsl 4.0": Setting("hlsl", ("--hlsl-version", "4.0"), is_older=True),
    "glsl 330": Setting("glsl", ("--glsl-version", "330")),
    "glsl 300es": Setting("glsl", ("--glsl-version", "300es")),
    "glsl 100es": Setting("glsl", ("--glsl-version", "100es"), is_older=True),
}


def judge(bench: Workbench, shaderbake: str, names: Sequence[str], keep: Path) -> list[Verdict]:
    """What is baked stays in a folder under `keep`, for the report's paths to lead to."""
    folder = keep / "packs"
    shutil.rmtree(folder, ignore_errors=True)
    library_pack.write(folder / "library")

    def bake(work: tuple[Path, str]) -> tuple[list[Verdict], list[Pipeline]]:
        pack, label = work
        setting, cache = SETTINGS[label], folder / f"{pack.name}-{label.replace(' ', '-')}"
        flags = ["-t", setting.target, *setting.flags, "--permutations", "cover"]
        result = baking.bake(shaderbake, pack, cache, flags, bench.seconds)
        verdicts = result.verdicts(f"bake {label}", must_bake=not setting.is_older)
        if setting.is_older and result.cannot_express:
            programs = {program for error in result.errors for program in [error["program"], *error["alsoIn"]]}
            flags += [word for program in sorted(programs) for word in ("--skip", program)]
            result = baking.bake(shaderbake, pack, cache, flags, bench.seconds)
            if not result.found_nothing:
                verdicts += result.verdicts(f"bake {label}", must_bake=False)
        return verdicts, result.pipelines

    labels = [label for label, setting in SETTINGS.items() if setting.target in panel.targets_of(names)]
    results = bench.map(bake, [(pack, label) for pack in [folder / "library", *_test_packs()] for label in labels])
    pipelines = [pipeline for _, found in results for pipeline in found]
    return [verdict for verdicts, _ in results for verdict in verdicts] + panel.judge(bench, names, pipelines)


def _test_packs() -> list[Path]:
    """Those that are meant to bake."""
    projects = sorted((tools.CHECKOUT / "testdata").glob("*/shaderbake.json"))
    return [path.parent for path in projects if not json.loads(path.read_text()).get("golden", {}).get("mustFail")]
