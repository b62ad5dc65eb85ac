"""What start.py and check.py need on a fresh machine: a virtual environment, and some system libraries.

It uses the standard library only, and says all that it has to say on standard error.
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LINUX = sys.platform.startswith("linux")

# Each library or program, with its Debian package. The libraries are those that the wheels link to, or load.
SOLVER_NEEDS = {  # gmsh needs these even with no display
    "libGL.so.1": "libgl1",
    "libGLU.so.1": "libglu1-mesa",
    "libX11.so.6": "libx11-6",
    "libXcursor.so.1": "libxcursor1",
    "libXext.so.6": "libxext6",
    "libXfixes.so.3": "libxfixes3",
    "libXft.so.2": "libxft2",
    "libXinerama.so.1": "libxinerama1",
    "libXrender.so.1": "libxrender1",
    "libfontconfig.so.1": "libfontconfig1",
    "libgomp.so.1": "libgomp1",
    "libstdc++.so.6": "libstdc++6",
    "libz.so.1": "zlib1g",
}
WINDOW_NEEDS = {  # Qt, its xcb plugin, and VTK
    "libEGL.so.1": "libegl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-glx.so.0": "libxcb-glx0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libzstd.so.1": "libzstd1",
}
SOFTWARE_OPENGL = {"libGLX_mesa.so.0": "libglx-mesa0"}  # it brings the drivers with it


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _succeeds(command: Sequence[str | Path], quietly: bool = False) -> bool:
    """Standard input and output are the caller's data, so a step of the set-up gets neither."""
    output = subprocess.DEVNULL if quietly else 2
    try:
        return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output) == 0
    except OSError:
        return False


def _is_present(name: str) -> bool:
    if ".so" not in name:
        return shutil.which(name) is not None
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def missing(needs: Mapping[str, str]) -> dict[str, str]:
    """On Windows and macOS the wheels bring all that they need."""
    return {name: package for name, package in needs.items() if LINUX and not _is_present(name)}


def _apt_install(packages: Sequence[str]) -> None:
    """Only as root, or where sudo asks for no password."""
    as_root = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if shutil.which("apt-get") and _succeeds([*as_root, "true"], quietly=True):
        say(f"Installing system packages with apt: {' '.join(packages)}")
        apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=120"]
        _succeeds([*apt, "update"])
        _succeeds([*apt, "install", "-y", "--no-install-recommends", *packages])


def _advice(lacking: Mapping[str, str]) -> str:
    if shutil.which("apt-get"):
        packages = " ".join(sorted(set(lacking.values())))
        return f"Install them with:\n    sudo apt-get update && sudo apt-get install -y {packages}"
    names = " ".join(f"'{name}()(64bit)'" if ".so" in name else f"/usr/bin/{name}" for name in lacking)
    if tool := next(filter(shutil.which, ("dnf", "zypper")), None):
        return f"Install them with:\n    sudo {tool} install {names}"
    return "Install the packages of your system that hold them."


def provide(needs: Mapping[str, str]) -> dict[str, str]:
    """Install what is missing, or say how to. Returns what is missing still."""
    if lacking := missing(needs):
        _apt_install(sorted(set(lacking.values())))
    if lacking := missing(lacking):
        say(f"These are missing from this system: {', '.join(lacking)}. {_advice(lacking)}")
    return lacking


def has_display() -> bool:
    if not LINUX or os.environ.get("WAYLAND_DISPLAY"):
        return True
    if not os.environ.get("DISPLAY") or not _is_present("libX11.so.6"):
        return bool(os.environ.get("DISPLAY"))
    x11 = ctypes.CDLL("libX11.so.6")  # DISPLAY often names a server that is not there
    x11.XOpenDisplay.restype = ctypes.c_void_p
    if connection := x11.XOpenDisplay(None):
        x11.XCloseDisplay(ctypes.c_void_p(connection))
    return bool(connection)


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """Wait for any other set-up. The system frees the lock if its holder dies."""
    with lock.open("wb") as file:
        if sys.platform == "win32":
            import msvcrt

            while True:
                try:
                    msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
                    break
                except OSError:  # it gives up every ten seconds
                    say("Waiting for another set-up to finish.")
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _create(venv: Path) -> None:
    say(f"Making a virtual environment in {venv}")
    if LINUX and not importlib.util.find_spec("ensurepip"):  # Debian packs it apart from Python
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        _apt_install([package])
        importlib.invalidate_caches()
        if not importlib.util.find_spec("ensurepip"):
            sys.exit(f"Python's venv module is incomplete. Install it with:\n    sudo apt-get install -y {package}")
    for folder in filter(Path.is_dir, list(venv.iterdir())):
        folder.unlink() if folder.is_symlink() else shutil.rmtree(folder)
    if not _succeeds([sys.executable, "-m", "venv", venv]):
        sys.exit(f"The virtual environment could not be made in {venv}; mend what is said above, and run this again.")


def _install(root: Path, python: Path, dev: bool) -> bool:
    """`unfinished` outlives a run that is cut short, which may leave half a package; the next run starts afresh."""
    venv = python.parent.parent
    unfinished = venv / "unfinished"
    sound = not unfinished.exists() and _succeeds([python, "-c", "import pip"], quietly=True)
    unfinished.touch()
    for stamp in venv.glob("installed-*"):
        stamp.unlink()
    if not sound:
        _create(venv)
    say("Installing Platewright and its libraries. The first time, this takes a few minutes.")
    project = f"{root}[dev]" if dev else root
    return _succeeds([python, "-m", "pip", "install", "--disable-pip-version-check", "--editable", project])


def environment(dev: bool = False, root: Path = ROOT) -> Path:
    """The Python of a virtual environment in which the project is installed as pyproject.toml now describes it."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs before pip can check the version)
        sys.exit(f"Platewright needs Python 3.11 or later, and this is {sys.version.split()[0]}; use a newer one.")
    venv = root / ".venv"
    python = venv / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    digest = hashlib.sha256(bytes(root) + (root / "pyproject.toml").read_bytes()).hexdigest()[:16]
    stamps = [venv / f"installed-{digest}", *[venv / f"installed-{digest}-dev"] * dev]

    def is_ready() -> bool:
        return python.exists() and all(stamp.exists() for stamp in stamps)

    try:
        if not is_ready():
            venv.mkdir(exist_ok=True)
            with _alone(venv / "lock"):
                if not is_ready():
                    if not _install(root, python, dev):
                        sys.exit("The installation failed; mend what pip says above (is the network up?) and retry.")
                    (venv / "unfinished").unlink()
                    for stamp in stamps:
                        stamp.touch()
    except OSError as error:
        sys.exit(f"{error.filename or venv}: {error.strerror}; put Platewright in a folder that you may write to.")
    return python
