"""The command line of scripts/judge."""
import argparse
import signal
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from . import baking, manifest, packs, panel, self_check, tools, verdicts
from .errors import MachineError, UsageError
from .trials import Trials
from .verdicts import Verdict
from .workbench import Workbench

DESCRIPTION = """Puts baked shaders before real compilers and drivers. With no cache directory and no --generate, it
checks the judges themselves, then the node library, the packs under testdata/ and a few generated programs. It bakes
with $SHADERBAKE, or else builds this checkout. It exits with 1 if anything is refused. See docs/judges.md."""
ROUTINE_PROGRAMS = 16


def parse_arguments() -> argparse.Namespace:
    def judges(text: str) -> list[str]:
        names = list(dict.fromkeys(text.split(",")))
        for name in set(names) - set(panel.TARGETS):
            raise argparse.ArgumentTypeError(f"there is no judge '{name}'")
        return names

    def positive(text: str) -> int:
        if not text.isdigit() or int(text) == 0:
            raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
        return int(text)

    usual = [name for name, target in panel.TARGETS.items() if target != "wgsl" or tools.has_naga()]
    parser = argparse.ArgumentParser(prog="scripts/judge", description=DESCRIPTION)
    parser.add_argument("caches", nargs="*", type=Path, metavar="CACHE_DIR", help="judge what is already baked there")
    parser.add_argument("--only", type=judges, default=usual, metavar="JUDGES",
                        help=f"some of {','.join(panel.TARGETS)}; the last four draw, so cannot take a CACHE_DIR")
    parser.add_argument("--generate", type=positive, metavar="N", help="try N generated programs")
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="the first program's seed; they count up (1)")
    parser.add_argument("--keep", type=Path, default=tools.CHECKOUT / "build" / "judge", metavar="DIR",
                        help="where baked packs and failing programs are left (build/judge)")
    parser.add_argument("--time-limit", type=positive, default=60, metavar="SECONDS",
                        help="for one object, after which it has no verdict (60)")
    parser.add_argument("-j", "--jobs", type=positive, default=2, metavar="N", help="objects judged at once (2)")
    return parser.parse_args()


def steps(options: argparse.Namespace, bench: Workbench) -> Iterator[tuple[str, Callable[[], list[Verdict]]]]:
    names, keep = options.only, options.keep.resolve()
    if options.caches:
        pipelines = [pipeline for cache in options.caches for pipeline in manifest.read(cache)]
        for name in filter(panel.JUDGES.__contains__, names):
            yield name, lambda: panel.judge(bench, [name], pipelines)
        if not options.generate:
            return
    shaderbake = baking.find_shaderbake()
    if not options.generate:
        yield "self-check", lambda: self_check.judge(bench, shaderbake, names)
        yield "library and test packs", lambda: packs.judge(bench, shaderbake, names, keep)
    seeds = range(options.seed, options.seed + (options.generate or ROUTINE_PROGRAMS))
    yield "generated programs", lambda: Trials(bench, shaderbake, names, keep).run(seeds)


def main() -> int:
    options = parse_arguments()
    # Unwinding stops Wine, Xvfb and Chromium.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    found: list[Verdict] = []
    try:
        with Workbench(options.jobs, options.time_limit) as bench:
            for title, step in steps(options, bench):
                start = time.monotonic()
                found += step()
                print(f"judge: {title}: {time.monotonic() - start:.0f} s", file=sys.stderr)
        if not found:
            raise UsageError("these judges find nothing to judge")
    except (UsageError, MachineError) as error:
        print(f"judge: {error}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 3
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    verdicts.print_report(found)
    return 1 if verdicts.refusals(found) else 0


if __name__ == "__main__":
    sys.exit(main())
