"""A Wine server and an X display that belong to one run."""
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import tools
from .errors import MachineError

WINE = "/usr/lib/wine/wine64"
WINE_SERVER = "/usr/lib/wine/wineserver64"


def windows_path(path: Path) -> str:
    return f"Z:{path}"


@contextmanager
def session(prefix: Path) -> Iterator[dict[str, str]]:
    """Starts Wine in a new prefix, and yields the environment for programs that are to run in it.

    A Wine server serves one prefix and one display, so runs that overlap cannot share one. Making a prefix takes many
    seconds, so each run copies the registry of a template and links to its files.
    """
    with _display() as display:
        version = tools.run([WINE, "--version"]).encode()
        template = tools.installed("wine", [version], lambda folder: _make_template(folder, display))
        prefix.mkdir()
        for name in ("system.reg", "user.reg", "userdef.reg", ".update-timestamp"):
            shutil.copy(template / name, prefix)
        (prefix / "drive_c").symlink_to(template / "drive_c")
        shutil.copytree(template / "dosdevices", prefix / "dosdevices", symlinks=True)
        environment = _environment(prefix, display)
        try:
            _quietly([WINE_SERVER, "--persistent=600"], environment)
            _quietly([WINE, "cmd", "/c", "exit"], environment)
            yield environment
        finally:
            _quietly([WINE_SERVER, "--kill"], environment)
            _quietly([WINE_SERVER, "--wait"], environment)


def _environment(prefix: Path, display: str) -> dict[str, str]:
    # The overrides keep Wine from offering to download .NET and Gecko, and from adding to the user's menus.
    return {**os.environ, "WINEPREFIX": str(prefix), "DISPLAY": display, "WINEDEBUG": "-all", "LP_NUM_THREADS": "0",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=", "MESA_SHADER_CACHE_DISABLE": "true"}


def _quietly(command: list[str], environment: dict[str, str]) -> int:
    """Wine's services inherit the streams of the program that starts them, and would hold a pipe open."""
    return subprocess.call(command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                           stderr=subprocess.DEVNULL)


def _make_template(folder: Path, display: str) -> None:
    environment = _environment(folder, display)
    if _quietly([WINE, "wineboot", "--init"], environment) != 0:
        raise MachineError(f"Wine cannot make a prefix in {folder}")
    _quietly([WINE_SERVER, "--wait"], environment)


@contextmanager
def _display() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "64x64x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            number = server.stdout.readline().strip()
            if not number:
                raise MachineError("Xvfb does not start")
            yield f":{number}"
        finally:
            server.terminate()
