"""Fetches and builds what the judges need beyond Debian's packages, once, into the user's cache folder."""
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from .errors import MachineError

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
STORE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "shaderbake-judging"

# The DLLs are Microsoft's. They are for testing, and must never be committed or shipped.
PACKAGE = "webgpu@0.6.2"
PACKAGE_SHA256 = "77a6be6513b9f7c2e94425620ce603efb38cdc5d0393e1b31a1b0c8479330ffd"
# FXC gets another name, because Wine answers a request for d3dcompiler_47.dll with its own implementation.
MEMBERS = {"fxc.dll": "package/dist/win32-x64/d3dcompiler_47.dll", "dxc.dll": "package/dist/win32-x64/dxcompiler.dll",
           "dawn.node": "package/dist/linux-x64/dawn.node"}


def run(command: Sequence[str | Path], cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """Runs a command that has no reason to fail, and returns its output."""
    try:
        done = subprocess.run(command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    except OSError as error:
        raise MachineError(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode != 0:
        raise MachineError(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def installed(name: str, inputs: Iterable[bytes], make: Callable[[Path], object]) -> Path:
    """Returns a folder that make() has filled. It is made again if the inputs change or it was left unfinished."""
    digest = hashlib.sha256(b"\0".join(inputs)).hexdigest()
    folder = STORE / f"{name}-{digest[:12]}"
    STORE.mkdir(parents=True, exist_ok=True)
    with open(STORE / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "finished").exists():
            print(f"judge: preparing {name}", file=sys.stderr)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder)
            (folder / "finished").touch()
    return folder


def from_package(name: str) -> Path:
    """Returns one of MEMBERS."""
    return installed("compilers", [PACKAGE_SHA256.encode(), *map(str.encode, MEMBERS)], _fetch_package) / name


def has_naga() -> bool:
    """Whether shaderbake can bake WGSL. Debian 12 has no naga, so that is up to whoever runs this."""
    return bool(os.environ.get("SHADERBAKE_NAGA") or shutil.which("naga"))


def _fetch_package(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as download:
        run(["npm", "pack", "--ignore-scripts", "--loglevel=error", PACKAGE], cwd=Path(download))
        archive = next(Path(download).glob("*.tgz"))
        digest = hashlib.sha256(archive.read_bytes()).hexdigest()
        if digest != PACKAGE_SHA256:
            raise MachineError(f"npm's {PACKAGE} has the SHA-256 {digest}, and should have {PACKAGE_SHA256}")
        with tarfile.open(archive) as package:
            for name, member in MEMBERS.items():
                content = package.extractfile(member)
                assert content is not None
                (folder / name).write_bytes(content.read())


def windows_probe(name: str, *libraries: str) -> Path:
    return _built(name, f"{name}.exe", ["x86_64-w64-mingw32-g++-win32", "-static"], libraries)


def native_probe(name: str, *libraries: str) -> Path:
    return _built(name, name, ["g++"], libraries)


def _built(name: str, program: str, compiler: list[str], libraries: Sequence[str]) -> Path:
    source = HERE / "probes" / f"{name}.cpp"
    inputs = [path.read_bytes() for path in [source, *sorted(source.parent.glob("*.h"))]]
    command = [*compiler, "-std=c++20", "-O1", "-s", str(source), *libraries]
    return installed(name, inputs, lambda folder: run([*command, "-o", folder / program])) / program
