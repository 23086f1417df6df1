"""Puts baked shaders before real compilers."""
import argparse
import sys
from pathlib import Path

from . import manifest, panel, verdicts
from .workbench import Workbench

parser = argparse.ArgumentParser(prog="scripts/judge")
parser.add_argument("caches", nargs="+", type=Path)
parser.add_argument("--only", default=",".join(panel.JUDGES))
parser.add_argument("-j", "--jobs", type=int, default=2)
parser.add_argument("--time-limit", type=float, default=60)
options = parser.parse_args()
with Workbench(options.jobs, options.time_limit) as bench:
    found = panel.judge(bench, options.only.split(","), [p for cache in options.caches for p in manifest.read(cache)])
verdicts.print_report(found)
sys.exit(1 if verdicts.refusals(found) else 0)
