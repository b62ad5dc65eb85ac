from importlib import import_module
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).parents[2] / "scripts"


@pytest.fixture
def bootstrap(monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    return import_module("bootstrap")


@pytest.fixture
def start(bootstrap):
    return import_module("start")


@pytest.fixture
def check(bootstrap):
    return import_module("check")
