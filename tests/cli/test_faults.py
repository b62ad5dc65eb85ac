"""The program as a user starts it, with a stand-in for gmsh that fails in each way that a library can."""

import os
import subprocess
import sys

import psutil
import pytest

import platewright as pw
from plates import circle, edge, plate

posix = pytest.mark.skipif(os.name == "nt", reason="needs signals")
GMSH = """
import os, signal, sys, time
from platewright.cli import supervisor
supervisor.MESHER_SECONDS = {patience}

def isInitialized():
    {fault}
"""


@pytest.fixture
def start(tmp_path):
    def start(fault, patience=1):
        (tmp_path / "gmsh.py").write_text(GMSH.format(fault=fault, patience=patience), encoding="utf-8")
        pw.save(plate(circle(3), [edge(["outline"])]), tmp_path / "disc.toml")
        paths = os.pathsep.join([str(tmp_path), *sys.path])
        environment = os.environ | {"PYTHONPATH": paths, "TMPDIR": str(tmp_path)}
        command = [sys.executable, "-m", "platewright", "solve", str(tmp_path / "disc.toml"), "--json"]
        return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    return start


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("time.sleep(100)", "gmsh, gave no answer"),
        ("raise MemoryError", "not enough memory"),
        pytest.param("os.kill(os.getpid(), signal.SIGSEGV)", "Such a crash comes from the mesher", marks=posix),
        pytest.param("os.kill(os.getpid(), signal.SIGTERM)", "stopped from outside", marks=posix),
        pytest.param("os.kill(os.getpid(), signal.SIGKILL)", "when memory runs out", marks=posix),
    ],
)
def test_a_fault_is_told_in_plain_words(start, fault, words):
    command = start(fault)
    out, err = command.communicate()
    assert (command.returncode, out) == (1, "") and words in err and "Traceback" not in err


def test_a_fault_of_our_own_leaves_its_details_in_a_log(start, tmp_path):
    _, err = start("1 / 0").communicate()
    (log,) = tmp_path.glob("platewright-*.log")
    assert str(log) in err and "Traceback" not in err and "1 / 0" in log.read_text(encoding="utf-8")


@posix
def test_the_work_ends_with_the_command(start):
    command = start("print(os.getpid(), flush=True); time.sleep(100)", patience=100)
    worker = psutil.Process(int(command.stdout.readline()))
    assert worker.ppid() == command.pid
    command.kill()
    assert command.communicate(timeout=60) == ("", "")  # the pipes close only when both are gone


def test_the_help_loads_none_of_the_solver():
    command = [sys.executable, "-X", "importtime", "-m", "platewright", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "solve" in done.stdout and not [name for name in ("numpy", "pydantic_core", "rich.") if name in done.stderr]
