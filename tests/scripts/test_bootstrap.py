"""The set-up, with venv, pip and apt played by stand-ins that note what they were asked."""

import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the stand-ins are those of Linux")
ABSENT = {"libplatewright-absent.so.1": "libabsent1", "libc.so.6": "libc6"}


class Installer:
    def __init__(self, root):
        self.root, self.steps, self.outcome = root, [], lambda: True

    def __call__(self, command, quietly=False):
        if "venv" in command:
            self.steps.append("venv")
            (command[-1] / "bin").mkdir()
            (command[-1] / "bin" / "python").touch()
        elif "install" in command:
            self.steps.append("pip dev" if str(command[-1]).endswith("[dev]") else "pip")
            (self.root / ".venv" / "lib").mkdir(exist_ok=True)
            return self.outcome()
        return Path(command[0]).exists()


@pytest.fixture
def installer(bootstrap, monkeypatch, tmp_path):
    (tmp_path / "pyproject.toml").write_text("first", encoding="utf-8")
    monkeypatch.setattr(bootstrap, "_succeeds", installer := Installer(tmp_path))
    return installer


def test_it_installs_once_and_again_when_the_project_changes(bootstrap, installer, tmp_path, capsys):
    for dev in (False, False, True, True, False):
        assert bootstrap.environment(dev, tmp_path) == tmp_path / ".venv" / "bin" / "python"
    assert installer.steps == ["venv", "pip", "pip dev"]
    (tmp_path / "pyproject.toml").write_text("second", encoding="utf-8")
    bootstrap.environment(root=tmp_path)
    assert installer.steps[3:] == ["pip"]
    assert capsys.readouterr().out == ""


def test_after_an_interrupted_run_it_starts_afresh(bootstrap, installer, tmp_path):
    def interrupt():
        (tmp_path / ".venv" / "lib" / "half").touch()
        raise KeyboardInterrupt

    installer.outcome = interrupt
    with pytest.raises(KeyboardInterrupt):
        bootstrap.environment(root=tmp_path)
    installer.outcome = lambda: True
    bootstrap.environment(root=tmp_path)
    assert installer.steps == ["venv", "pip", "venv", "pip"]
    assert not (tmp_path / ".venv" / "lib" / "half").exists()


def test_a_failed_installation_is_told_and_tried_again(bootstrap, installer, tmp_path):
    installer.outcome = lambda: False
    for _ in range(2):
        with pytest.raises(SystemExit, match="installation failed"):
            bootstrap.environment(root=tmp_path)
    assert installer.steps.count("pip") == 2


@pytest.mark.parametrize("user", [0, 1000])
def test_missing_libraries_are_installed_as_root_and_otherwise_named(bootstrap, monkeypatch, capsys, user):
    commands = []
    monkeypatch.setattr(bootstrap.os, "geteuid", lambda: user)
    monkeypatch.setattr(bootstrap.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(bootstrap, "_succeeds", lambda words, **_: commands.append(words) or words[0] != "sudo")
    assert list(bootstrap.provide(ABSENT)) == ["libplatewright-absent.so.1"]
    said = capsys.readouterr().err
    assert "sudo apt-get update && sudo apt-get install -y libabsent1\n" in said
    assert ("Installing system packages with apt: libabsent1" in said) == (user == 0)
    assert [words[-1] for words in commands if "apt-get" in words] == (["update", "libabsent1"] if user == 0 else [])


def test_xvfb_is_a_display_while_it_runs(bootstrap, check, monkeypatch):
    if bootstrap.missing({"Xvfb": "xvfb"}):
        pytest.skip("there is no Xvfb")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    with check.virtual_display() as env:
        monkeypatch.setenv("DISPLAY", env["DISPLAY"])
        assert bootstrap.has_display()
    assert not bootstrap.has_display()
