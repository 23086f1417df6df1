"""What the judges say, and the report that sums it up."""
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from .probe import Crashed, TimedOut


class Outcome(Enum):
    ACCEPTED = "accepted"
    REFUSED = "refused"
    NO_VERDICT = "no verdict"
    CANNOT_EXPRESS = "cannot express"


@dataclass(frozen=True)
class Verdict:
    check: str
    outcome: Outcome
    subject: str
    message: str = ""

    @property
    def cause(self) -> str:
        """The message without the names and numbers that differ between instances of one fault."""
        unquoted = re.sub(r"(?<!\w)[`'\"][^'\"]*['\"]|\{.*\}", "_", self.message)
        return re.sub(r"(?<![A-Za-z\d])-?\d+(\.\d+)?(e[-+]?\d+)?", "N", unquoted)


def verdict_on(check: str, subject: str, faults: Iterable[str]) -> Verdict:
    """Accepts if there are no faults, and otherwise refuses with the first."""
    fault = next(iter(faults), None)
    return Verdict(check, Outcome.ACCEPTED if fault is None else Outcome.REFUSED, subject, fault or "")


def unanswered(check: str, subject: str, error: TimedOut | Crashed) -> Verdict:
    """A shader that crashes a compiler is of no use to anyone. One that is slow may only have met a busy machine."""
    if isinstance(error, Crashed):
        return Verdict(check, Outcome.REFUSED, subject, "the judge crashed")
    return Verdict(check, Outcome.NO_VERDICT, subject, "past the time limit")


def first_error(log: str) -> str:
    """The first error of a compiler's log, with its line number moved to the end."""
    lines = [line.strip("\0 \r") for line in log.splitlines() if line.strip("\0 \r")] or ["failed with an empty log"]
    errors = (line for line in lines if re.search(r"\berror\b(?!: validation errors)", line, re.IGNORECASE))
    line = next(errors, lines[0])
    place = re.match(r"(?:ERROR: \d+:|\d+:|\S*shader[(:]|<stdin>:)(\d+)\S* ", line)
    message = re.sub(r"^(fatal )?error:? ", "", line[place.end():] if place else line, flags=re.IGNORECASE)
    return f"{message} (line {place[1]})" if place else message


def refusals(verdicts: Iterable[Verdict]) -> list[Verdict]:
    return [verdict for verdict in verdicts if verdict.outcome is Outcome.REFUSED]


def print_report(verdicts: Sequence[Verdict]) -> None:
    for outcome in (Outcome.CANNOT_EXPRESS, Outcome.NO_VERDICT, Outcome.REFUSED):
        _print_causes(outcome, verdicts)
    counts = Counter((verdict.check, verdict.outcome) for verdict in verdicts)
    checks = sorted({verdict.check for verdict in verdicts})
    width = max(map(len, checks), default=0)
    print(" " * width + "".join(f"  {outcome.value}" for outcome in Outcome))
    for check in checks:
        print(check.ljust(width) + "".join(f"  {counts[check, outcome]:{len(outcome.value)}}" for outcome in Outcome))


def _print_causes(outcome: Outcome, verdicts: Sequence[Verdict]) -> None:
    groups: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        if verdict.outcome is outcome:
            groups.setdefault(verdict.cause, []).append(verdict)
    if groups:
        print(f"{outcome.value.capitalize()}, by cause:")
        for group in sorted(groups.values(), key=lambda group: (group[0].check, -len(group))):
            checks = ", ".join(dict.fromkeys(verdict.check for verdict in group))
            print(f"{len(group):5} x {checks}: {group[0].message}\n          {group[0].subject}")
        print()
