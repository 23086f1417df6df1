"""Runs shaderbake beside glslc, spirv-val and spirv-cross, on the same shaders and cores. See docs/performance.md."""
import argparse
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.dont_write_bytecode = True
import workloads  # noqa: E402

ROOT = Path(__file__).resolve().parents[2]
CORES = len(os.sched_getaffinity(0))
TARGETS = ["-t", "spirv,msl,hlsl"]
ONE_STAGE = ('glslc -O --target-env=vulkan1.1 "$0" -o $$.spv && spirv-val --target-env vulkan1.1 $$.spv && '
             'spirv-cross --msl --msl-version 20100 $$.spv --output $$.metal && '
             'spirv-cross --hlsl --shader-model 50 $$.spv --output $$.hlsl')


class Run:
    def __init__(self, command, cwd=None, stdin=None):
        start = time.perf_counter()
        done = subprocess.run([str(word) for word in command], cwd=cwd, input=stdin, capture_output=True, text=True)
        self.seconds = time.perf_counter() - start
        self.out = done.stdout
        if done.returncode != 0:
            sys.exit(f"bench: {' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")

    def number(self, before):
        return int(re.search(r"([\d,]+) " + before, self.out).group(1).replace(",", ""))


class Bench:
    def __init__(self, options, folder):
        self.options, self.folder, self.missed = options, folder, 0
        self.binary = options.build / "shaderbake"

    def median(self, measure):
        return sorted((measure() for _ in range(self.options.runs)), key=lambda run: run.seconds)[self.options.runs // 2]

    def build(self, pack, *flags, wrapper=()):
        return Run([*wrapper, self.binary, "build", pack, "-o", self.folder / "out", "--permutations", "all", *TARGETS, *flags])

    def cold(self, pack, *flags, wrapper=()):
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        return self.build(pack, *flags, wrapper=wrapper)

    def peak_megabytes(self, pack):
        """The largest process's peak, times all the processes there are: an upper bound, as workers share their pages."""
        self.cold(pack, wrapper=["/usr/bin/time", "-f", "%M", "-o", self.folder / "peak"])
        return int((self.folder / "peak").read_text()) / 1000 * (CORES + 1)

    def row(self, work, measured, value=None, target=None, unit="x", at_least=True):
        verdict = ""
        if target is not None:
            holds = value >= target if at_least else value <= target
            self.missed += not holds
            verdict = f"{'at least' if at_least else 'at most'} {target:g}{unit}: {'met' if holds else 'MISSED'}"
        print(f"| {work} | {measured} | {'' if value is None else f'{value:.3g}{unit}'} | {verdict} |", flush=True)

    def stages_of(self, pack):
        folder = self.folder / (pack.name + "-stages")
        bare = statistics.median(float(Run([self.options.build / "bench_stages", pack, folder]).out) for _ in range(self.options.runs))
        return folder, (folder / "all").read_text().split(), bare

    def against_tools(self, work, pack, target):
        folder, stages, bare = self.stages_of(pack)
        sample = random.Random(1).sample(stages, min(self.options.sample, len(stages)))
        tools = Run(["xargs", "-P", CORES, "-n", 1, "sh", "-c", ONE_STAGE], folder, "\n".join(sample)).seconds * len(stages) / len(sample)
        ours = self.median(lambda: self.cold(pack))
        self.row(f"Cold, {work}", f"{ours.seconds:.2f} s for {ours.number('permutations'):,} permutations ({ours.number('distinct'):,} distinct stages); "
                 f"the tools {tools:.0f} s, scaled from {len(sample)} of {len(stages):,} stages", tools / ours.seconds, target)
        self.row("... against the bare library calls", f"{bare:.2f} s", ours.seconds / bare, 1.25, at_least=False)
        return folder, stages

    def instruction_count(self, work, pack, folder, stages):
        def count(file):
            return len(Run(["spirv-dis", "--no-header", file]).out.splitlines())

        theirs = 0
        for name in set(stages):
            Run(["glslangValidator", "-V", "--target-env", "vulkan1.1", name, "-o", "plain.spv"], folder)
            Run(["spirv-opt", "-O", "--target-env=vulkan1.1", "plain.spv", "-o", "optimised.spv"], folder)
            theirs += count(folder / "optimised.spv")
        self.cold(pack)
        objects = re.findall(r"^job \w+ 1 spirv:(\w+)", (self.folder / "out/index").read_text(), re.MULTILINE)
        ours = sum(count(self.folder / f"out/objects/{name}.spv") for name in objects)
        self.row(f"Instructions against `spirv-opt -O`, {work}", f"{ours:,} and {theirs:,}", ours / theirs, 1.05, at_least=False)

    def scaling(self, what, small, large, *flags):
        few, many = (self.median(lambda: self.cold(pack, *flags)) for pack in (small, large))
        self.row(f"Ten times the {what}", f"{few.seconds:.2f} s and {many.seconds:.2f} s", many.seconds / few.seconds, 11, at_least=False)

    def pack(self, name, materials):
        return workloads.write(self.folder / name, materials)

    def cold_builds(self):
        shared = self.pack("shared", [workloads.lit()])
        folder, stages = self.against_tools("the usual sharing of stages", shared, 200)
        self.row("... memory", "all processes, upper bound", self.peak_megabytes(shared), 300, " MB", at_least=False)
        self.against_tools("small stages that all differ", self.pack("small", [workloads.unlit()]), 40)
        self.against_tools("lit stages that all differ", self.pack("distinct", [workloads.lit(every_stage_differs=True)]), 40)
        demo = ROOT / "testdata/demo"
        demo_stages = self.against_tools("the demo", demo, None)
        if not self.options.quick:
            self.instruction_count("the usual sharing", shared, folder, stages)
            self.instruction_count("the demo", demo, *demo_stages)
        return self.median(lambda: Run(["glslc", "-O", stages[-1], "-o", "one.spv"], folder)).seconds

    def warm_builds(self, glslc):
        pack = self.pack("ten", [workloads.lit(variant) for variant in range(10)])
        self.cold(pack)
        again = self.median(lambda: self.build(pack))
        self.row("Nothing changed", f"{again.seconds * 1000:.0f} ms for {again.number('permutations'):,} permutations, {again.number('compiled')} compiled; "
                 f"one `glslc` run {glslc * 1000:.0f} ms", again.seconds / glslc, 1, at_least=False)
        code = pack / "Haze.glsl"
        code.write_text(code.read_text().replace("exp(", "exp2("))
        edited = self.build(pack)
        self.row("One fragment node edited", f"{edited.number('compiled'):,} compiled of {edited.number('distinct'):,}; 1,280 contain it",
                 edited.number("compiled") / 1280, 1, at_least=False)

    def covering(self, glslc):
        packs = [("a generated material with 46 defines", [workloads.write_wide_classic(self.folder / "wide")])]
        if self.options.engine:
            packs.append(("the engine's PBRLighting", [self.options.engine, "--only", "*/PBRLighting.j3md:Default",
                                                       "--baseline", self.folder / "known.json", "--update-baseline"]))
        for work, arguments in packs:
            run = self.median(lambda: Run([self.binary, "check", *arguments]))
            entered, reachable = re.search(r"coverage (\d+) of (\d+)", run.out).groups()
            self.missed += entered != reachable
            self.row(f"`check`, {work}", f"{run.seconds:.2f} s for {entered} of {reachable} reachable branches",
                     run.seconds / glslc, 100, " `glslc` runs", at_least=False)

    def growth(self):
        small, large = (workloads.with_bone_counts(self.pack(f"bones{count}", [workloads.lit()]), count) for count in (19, 199))
        self.scaling("permutations (10,240 and 102,400)", small, large)
        self.row("... memory", "all processes, upper bound", self.peak_megabytes(large), 500, " MB", at_least=False)
        packs = (self.pack(f"materials{count}", [workloads.lit(variant) for variant in range(count)]) for count in (100, 1000))
        self.scaling("materials (100 and 1,000)", *packs, "--permutations", "default")
        self.scaling("nodes (200 and 2,000)", *(self.pack(f"nodes{count}", [workloads.chain(count)]) for count in (200, 2000)))


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="take the median of this many runs")
    parser.add_argument("--sample", type=int, default=64, help="stages to give the separate tools; their time is scaled up")
    parser.add_argument("--quick", action="store_true", help="leave out instruction counts and scaling")
    parser.add_argument("--engine", type=Path, metavar="JAR", help="also check the PBRLighting of this jme3-core.jar")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    options = parser.parse_args()
    options.build = options.build.resolve()

    print(f"{CORES} cores; SPIR-V, MSL and HLSL; median of {options.runs}\n\n| Work | Measured | Result | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, Path(folder))
        glslc = bench.cold_builds()
        bench.warm_builds(glslc)
        bench.covering(glslc)
        if not options.quick:
            bench.growth()
    sys.exit(1 if bench.missed else 0)


main()
