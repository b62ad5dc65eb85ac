"""What start.py runs, and what check.py makes of a failure."""

import json
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def launched(start, monkeypatch, tmp_path):
    """The arguments that `platewright` gets on a machine with or without a display, and lacking some libraries."""

    def launch(arguments, display, lacking=()):
        commands = []
        monkeypatch.setattr(start, "environment", lambda: "python")
        monkeypatch.setattr(start, "has_display", lambda: display)
        monkeypatch.setattr(start, "provide", lambda needs: [name for name in lacking if name in needs])
        monkeypatch.setattr(start, "REPORT", tmp_path / "build" / "floor.pdf")
        monkeypatch.setattr(start.os, "execv", lambda *_: None)
        monkeypatch.setattr(start.subprocess, "call", lambda command: commands.append(command) or 0)
        return commands[0][4:] if start.main(arguments) == 0 else None

    return launch


def test_with_no_arguments_the_window_opens_on_the_example(start, launched):
    assert launched([], display=True) == [str(start.EXAMPLE)]
    assert start.EXAMPLE.is_file()


@pytest.mark.parametrize(("display", "reason"), [(False, "There is no display"), (True, "The window cannot open")])
def test_with_no_window_the_example_gets_its_report(start, launched, capsys, display, reason):
    assert launched([], display, ["libxcb-icccm.so.4"]) == ["report", str(start.EXAMPLE), "-o", str(start.REPORT)]
    assert reason in capsys.readouterr().err


def test_solving_needs_the_solver_s_libraries_but_not_the_window_s(launched):
    assert launched(["solve", "a.toml"], True, ["libxcb-icccm.so.4"]) == ["solve", "a.toml"]
    assert launched(["solve", "a.toml"], True, ["libGLU.so.1"]) is None


def test_a_file_is_not_opened_with_no_display(start, launched, capsys):
    assert launched([str(start.EXAMPLE)], display=False) is None
    assert "no display" in capsys.readouterr().err


def test_it_keeps_the_caller_s_folder_output_and_exit_status(start, tmp_path):
    def run(*arguments):
        code = "import sys, start; start.environment = lambda: sys.executable; sys.exit(start.main(sys.argv[1:]))"
        code = f"import sys; sys.path[0] = {str(Path(start.__file__).parent)!r}; {code}"
        return subprocess.run([sys.executable, "-c", code, *arguments], cwd=tmp_path, capture_output=True, text=True)

    (tmp_path / "cover.toml").write_bytes(start.EXAMPLE.with_name("circle.toml").read_bytes())
    (tmp_path / "numpy.py").write_text("raise SystemExit('shadowed')", encoding="utf-8")
    solved = json.loads(run("solve", "cover.toml", "--json").stdout)
    assert solved["results"]["test pressure"]["total_load"] == pytest.approx(0.4 * 3.14159265 * 400**2)
    assert run("solve", "absent.toml").returncode == 2


def test_every_check_runs_even_if_one_fails(check, monkeypatch, capsys):
    commands = []
    monkeypatch.setattr(check, "environment", lambda dev: "python")
    monkeypatch.setattr(check, "has_display", lambda: True)
    monkeypatch.setattr(check, "provide", lambda needs: {})
    monkeypatch.setattr(check.subprocess, "call", lambda words, **_: commands.append(words) or "mypy" in words)
    assert check.main(["-k", "bars"]) == 1
    assert commands[-1] == ["python", "-m", "pytest", "-k", "bars"]
    assert "Failed: mypy\n" in capsys.readouterr().err
