"""Long-lived child processes that answer requests, and may hang or crash without ending the run."""
import json
import os
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from .errors import MachineError

Json = dict[str, Any]
START_SECONDS = 120


class TimedOut(Exception):
    """The request took longer than its limit."""


class Crashed(Exception):
    """The process ended before it answered."""


class Process:
    """A child that prints a line of JSON when it is ready, and one for each line that it is sent."""

    terminator = b"\n"

    def __init__(self, command: Sequence[str | Path], env: Mapping[str, str] | None = None) -> None:
        self._log = tempfile.TemporaryFile()
        self._unread = b""
        self._child = subprocess.Popen(command, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                       stderr=self._log, start_new_session=True)
        try:
            self.wait_until_ready()
        except (TimedOut, Crashed) as error:
            self._log.seek(0)
            log = self._log.read().decode(errors="replace")
            self.stop()
            raise MachineError(f"{' '.join(map(str, command))} does not start:\n{log[-2000:]}") from error

    def wait_until_ready(self) -> None:
        self.receive(time.monotonic() + START_SECONDS)

    def ask(self, request: str, seconds: float) -> Json:
        self.send(request)
        return self.receive(time.monotonic() + seconds)

    def send(self, message: str) -> None:
        assert self._child.stdin is not None
        try:
            self._child.stdin.write(message.encode() + self.terminator)
            self._child.stdin.flush()
        except BrokenPipeError as error:
            raise Crashed from error

    def receive(self, deadline: float) -> Json:
        assert self._child.stdout is not None
        while self.terminator not in self._unread:
            if not select.select([self._child.stdout], [], [], max(0.0, deadline - time.monotonic()))[0]:
                raise TimedOut
            chunk = os.read(self._child.stdout.fileno(), 1 << 16)
            if not chunk:
                raise Crashed
            self._unread += chunk
        message, _, self._unread = self._unread.partition(self.terminator)
        answer: Json = json.loads(message)
        return answer

    def stop(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self._child.pid, signal.SIGKILL)
        with suppress(BrokenPipeError), self._child:
            self._log.close()


class Probe:
    """Hands each request to an idle process, and starts one if there is none. Any thread may ask."""

    def __init__(self, start: Callable[[], Process], seconds: float) -> None:
        self._start = start
        self._seconds = seconds
        self._idle: list[Process] = []

    def ask(self, request: str) -> Json:
        try:
            process = self._idle.pop()
        except IndexError:
            process = self._start()
        try:
            answer = process.ask(request, self._seconds)
        except BaseException:
            process.stop()
            raise
        self._idle.append(process)
        return answer

    def stop(self) -> None:
        while self._idle:
            self._idle.pop().stop()
