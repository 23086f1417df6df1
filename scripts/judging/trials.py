"""Holds generated programs to a rule: what glslang accepts must bake, pass every judge and draw the right pixel."""
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from . import baking, panel
from .drawing import routes
from .drawing.feeding import DrawFailed
from .generator.generate import generate
from .manifest import Pipeline
from .probe import Crashed, Json, TimedOut
from .program import Program
from .verdicts import Outcome, Verdict, first_error, refusals
from .workbench import Workbench

LEVELS = ("0", "1", "s")
SOURCE_CHECK = "generated source"


class Trials:
    def __init__(self, bench: Workbench, shaderbake: str, names: Sequence[str], keep: Path) -> None:
        self._bench, self._shaderbake, self._names, self._keep = bench, shaderbake, names, keep

    def run(self, seeds: range) -> list[Verdict]:
        return [verdict for verdicts in self._bench.map(self._try_seed, seeds) for verdict in verdicts]

    def _try_seed(self, seed: int) -> list[Verdict]:
        """A program that fails is left in a folder, with all that was baked from it."""
        folder = self._keep / f"seed-{seed}"
        shutil.rmtree(folder, ignore_errors=True)
        program = generate(seed)
        program.write_pack(folder / "pack")
        verdicts = list(self._try(program, folder))
        failures = refusals(verdicts)
        if not failures:
            shutil.rmtree(folder)
            return [replace(verdict, subject=f"--generate 1 --seed {seed}") for verdict in verdicts]
        lines = [f"scripts/judge --generate 1 --seed {seed}", ""]
        lines += [f"{verdict.check}: {verdict.message}\n    {verdict.subject}" for verdict in failures]
        (folder / "failures.txt").write_text("\n".join(lines) + "\n")
        return verdicts

    def _try(self, program: Program, folder: Path) -> Iterator[Verdict]:
        subject = str(folder)
        if log := _glslang_refusal(program, folder):
            yield Verdict(SOURCE_CHECK, Outcome.NO_VERDICT, subject, f"glslang refuses it: {first_error(log)}")
            return
        try:
            drawn = routes.draw_glsl(self._bench, str(program.version), program.sources(), program.scene)
        except (DrawFailed, TimedOut, Crashed) as error:
            reason = str(error) or type(error).__name__
            yield Verdict(SOURCE_CHECK, Outcome.NO_VERDICT, subject, f"Mesa cannot draw it: {reason}")
            return
        # Mesa has faults of its own. Where it misdraws the source, it cannot be trusted with what is baked.
        names = self._names
        if difference := next(routes.differences(drawn, program.pixel), None):
            yield Verdict(SOURCE_CHECK, Outcome.NO_VERDICT, subject, f"Mesa misdraws it: {difference}")
            names = [name for name in names if name != "opengl"]
        else:
            yield Verdict(SOURCE_CHECK, Outcome.ACCEPTED, subject)

        pipelines: list[Pipeline] = []
        warnings: list[Json] = []
        for label, bake in self._bakes(program, folder):
            # The generator stays within what Vulkan and the program's own version of OpenGL promise.
            yield from bake.verdicts(f"bake {label}", must_bake=label in ("spirv", "glsl"))
            pipelines += bake.pipelines
            warnings += bake.warnings
        yield from (_unless_foretold(verdict, warnings) for verdict in panel.judge(self._bench, self._names, pipelines))
        yield from routes.judge(self._bench, names, pipelines, program.scene, program.pixel)

    def _bakes(self, program: Program, folder: Path) -> Iterator[tuple[str, baking.Bake]]:
        def bake(name: str, *flags: str) -> baking.Bake:
            return baking.bake(self._shaderbake, folder / "pack", folder / name, flags, self._bench.seconds)

        wanted = panel.targets_of(self._names)
        translated = [target for target in ("spirv", "msl", "hlsl", "wgsl") if target in wanted]
        for level in LEVELS if translated else ():
            together = bake(f"O{level}", "-t", ",".join(translated), "-O", level)
            for target in translated:
                # One target that fails must not hide the others from their judges.
                yield target, bake(f"O{level}-{target}", "-t", target, "-O", level) if together.errors else together
        if "glsl" in wanted:
            yield "glsl", bake("glsl", "-t", "glsl", "--glsl-version", str(program.version))
            yield "glsl 300es", bake("300es", "-t", "glsl", "--glsl-version", "300es")


def _unless_foretold(verdict: Verdict, warnings: Sequence[Json]) -> Verdict:
    """WebGL's limit on nested structs is not GLSL ES's, so the bake can do no more than warn of it."""
    is_too_deep = verdict.check.startswith("webgl") and "maximum allowed nesting level" in verdict.message
    if is_too_deep and any("WebGL does not allow structs to nest" in warning["message"] for warning in warnings):
        return replace(verdict, outcome=Outcome.CANNOT_EXPRESS)
    return verdict


def _glslang_refusal(program: Program, folder: Path) -> str | None:
    paths = [folder / "source.vert", folder / "source.frag"]
    for path, source in zip(paths, program.sources()):
        path.write_text(source)
    done = subprocess.run(["glslangValidator", "-l", *map(str, paths)], capture_output=True, text=True)
    return None if done.returncode == 0 else done.stdout or "it crashes"
