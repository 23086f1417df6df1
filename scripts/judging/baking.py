"""Runs the shaderbake that is being judged."""
import json
import os
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import manifest, tools
from .errors import MachineError
from .manifest import Pipeline
from .probe import Json
from .verdicts import Outcome, Verdict

CANNOT_EXPRESS = {"not-in-version", "untranslatable", "target-limit"}


def find_shaderbake() -> str:
    """$SHADERBAKE, or else this checkout's, brought up to date."""
    if given := os.environ.get("SHADERBAKE"):
        return given
    if subprocess.call([tools.CHECKOUT / "scripts" / "build", "shaderbake"]) != 0:
        raise MachineError("shaderbake does not build")
    return str(tools.CHECKOUT / "build" / "shaderbake")


@dataclass(frozen=True)
class Bake:
    """A build gives either pipelines or errors. An error is a diagnostic, in the JSON message format."""

    command: str
    pipelines: list[Pipeline]
    errors: list[Json]
    warnings: list[Json] = field(default_factory=list)

    @property
    def cannot_express(self) -> bool:
        return bool(self.errors) and all(error["code"] in CANNOT_EXPRESS for error in self.errors)

    @property
    def found_nothing(self) -> bool:
        """Whether --skip left no program."""
        return [error["code"] for error in self.errors] == ["nothing-to-do"]

    def verdicts(self, check: str, must_bake: bool) -> list[Verdict]:
        """With must_bake, the input is known to be within the target's means, so "cannot express" is untrue."""
        if not self.errors:
            return [Verdict(check, Outcome.ACCEPTED, self.command)]
        excused = self.cannot_express and not must_bake
        error = next((error for error in self.errors if error["code"] not in CANNOT_EXPRESS), self.errors[0])
        place = f" ({error['file']}:{error['line']})" if "line" in error else ""
        return [Verdict(check, Outcome.CANNOT_EXPRESS if excused else Outcome.REFUSED, self.command + place,
                        f"{error['message'].splitlines()[0]} [{error['code']}]")]


def bake(shaderbake: str, pack: Path, cache: Path, flags: Sequence[str], seconds: float) -> Bake:
    arguments = ["build", str(pack), *flags]
    shown = " ".join(["shaderbake", *arguments])
    try:
        done = subprocess.run([shaderbake, *arguments, "-o", str(cache), "-j", "1", "--message-format", "json"],
                              capture_output=True, text=True, errors="replace", timeout=seconds)
    except subprocess.TimeoutExpired:
        return Bake(shown, [], [{"code": "hang", "message": f"shaderbake takes more than {seconds:g} seconds"}])
    except OSError as error:
        raise MachineError(f"cannot run {shaderbake}: {error.strerror}") from error
    diagnostics = json.loads(done.stdout)["diagnostics"] if done.returncode in (0, 1) else []
    if done.returncode == 0:
        return Bake(shown, manifest.read(cache), [], [each for each in diagnostics if each["severity"] == "warning"])
    errors = [diagnostic for diagnostic in diagnostics if diagnostic["severity"] == "error"]
    failure = {"code": f"exit status {done.returncode}", "message": done.stderr.strip() or "shaderbake failed"}
    return Bake(shown, [], errors or [failure])
