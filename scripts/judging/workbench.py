"""The processes and scratch space of one run. Each tool is installed and started when it is first asked."""
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import TypeVar

from . import tools, wine
from .chromium import Chromium
from .probe import Probe, Process

Item = TypeVar("Item")
Result = TypeVar("Result")


class Workbench(ExitStack):
    def __init__(self, jobs: int, seconds: float) -> None:
        super().__init__()
        self.seconds = seconds
        scratch = tempfile.TemporaryDirectory(prefix="judge-", ignore_cleanup_errors=True)
        self.scratch = Path(self.enter_context(scratch))
        self._wine_stack = self.enter_context(ExitStack())
        self._wine_environment: dict[str, str] | None = None
        self._wine_lock = threading.Lock()
        self._mesa_environment = {**os.environ, "LP_NUM_THREADS": "0", "MESA_SHADER_CACHE_DISABLE": "true",
                                  "LIBGL_ALWAYS_SOFTWARE": "true"}

        self.fxc = self._probe(lambda: self._start_hlsl_compiler("fxc"))
        self.dxc = self._probe(lambda: self._start_hlsl_compiler("dxc"))
        self.direct3d = self._probe(lambda: self._start_in_wine(tools.windows_probe("draw_direct3d", "-ld3d11")))
        self.vulkan = self._probe(
            lambda: Process([tools.native_probe("draw_vulkan", "-lvulkan")], self._mesa_environment))
        self.mesa = self._probe(
            lambda: Process([sys.executable, "-B", "-P", "-m", "judging.probes.mesa"], self._mesa_environment))
        self.webgl = self._probe(lambda: Chromium(tools.HERE / "probes" / "webgl.html", self.scratch))
        self.webgpu = self._probe(self._start_dawn)

        self._threads = ThreadPoolExecutor(jobs)
        self.callback(self._threads.shutdown, cancel_futures=True)

    def map(self, work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """Works on several items at once. Within such work it takes them in turn, so the number of jobs holds."""
        if threading.current_thread() is threading.main_thread():
            return list(self._threads.map(work, items))
        return [work(item) for item in items]

    def _probe(self, start: Callable[[], Process]) -> Probe:
        probe = Probe(start, self.seconds)
        self.callback(probe.stop)
        return probe

    def _start_dawn(self) -> Process:
        # Dawn refuses Debian 12's lavapipe.
        return Process(["node", tools.HERE / "probes" / "webgpu.cjs", tools.from_package("dawn.node")],
                       {**os.environ, "VK_ICD_FILENAMES": "/usr/lib/chromium/vk_swiftshader_icd.json"})

    def _start_hlsl_compiler(self, name: str) -> Process:
        library = wine.windows_path(tools.from_package(f"{name}.dll"))
        return self._start_in_wine(tools.windows_probe("compile_hlsl"), name, library)

    def _start_in_wine(self, program: Path, *arguments: str) -> Process:
        with self._wine_lock:
            if self._wine_environment is None:
                self._wine_environment = self._wine_stack.enter_context(wine.session(self.scratch / "wine"))
        return Process([wine.WINE, program, *arguments], self._wine_environment)
