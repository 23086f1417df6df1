"""Headless Chromium on a local page, driven through its DevTools pipe."""
import json
import os
import tempfile
import time
from pathlib import Path

from .probe import START_SECONDS, Crashed, Json, Process, TimedOut

FLAGS = ["--headless", "--remote-debugging-pipe", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-extensions", "--disable-crash-reporter",
         "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND", "--disable-dev-shm-usage",
         "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-watchdog"]


class Chromium(Process):
    """A request is a JavaScript expression, and the answer is its value. The page sets `ready` once it has loaded."""

    terminator = b"\0"

    def __init__(self, page: Path, scratch: Path) -> None:
        self._page = page
        self._last_id = 0
        self._session: Json = {}
        profile = tempfile.mkdtemp(prefix="chromium-", dir=scratch)
        # Chromium refuses to start its sandbox as root.
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        # The DevTools pipe is descriptors 3 and 4.
        super().__init__(["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >&2', "sh", *FLAGS, *sandbox,
                          f"--user-data-dir={profile}", "about:blank"], {**os.environ, "TMPDIR": str(scratch)})

    def wait_until_ready(self) -> None:
        deadline = time.monotonic() + START_SECONDS
        target = self._call("Target.createTarget", {"url": self._page.as_uri()}, deadline)
        self._session = self._call("Target.attachToTarget", {**target, "flatten": True}, deadline)
        while not self._evaluate("window.ready === true", deadline).get("value"):
            if time.monotonic() > deadline:
                raise TimedOut
            time.sleep(0.05)

    def ask(self, request: str, seconds: float) -> Json:
        result = self._evaluate(request, time.monotonic() + seconds)
        if "value" not in result:
            raise Crashed
        answer: Json = result["value"]
        return answer

    def _evaluate(self, expression: str, deadline: float) -> Json:
        answer = self._call("Runtime.evaluate", {"expression": expression, "returnByValue": True}, deadline)
        result: Json = {} if "exceptionDetails" in answer else answer.get("result", {})
        return result

    def _call(self, method: str, parameters: Json, deadline: float) -> Json:
        self._last_id += 1
        self.send(json.dumps({"id": self._last_id, "method": method, "params": parameters, **self._session}))
        while (message := self.receive(deadline)).get("id") != self._last_id:
            pass
        result: Json = message.get("result", {})
        return result
