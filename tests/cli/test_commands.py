import json
import subprocess
import sys

import pytest
from pytest import approx

import platewright as pw
from plates import PRESSURE, edge, square
from platewright.cli import main


@pytest.fixture
def run(tmp_path, capsys):
    def run(model, *flags, command="solve"):
        file = tmp_path / "floor.toml"
        pw.save(model, file) if isinstance(model, pw.Model) else file.write_text(model, encoding="utf-8")
        with pytest.raises(SystemExit) as stop:
            main([command, str(file), *flags])
        return stop.value.code, *capsys.readouterr()

    return run


PROBED = square(probes=[{"name": "[bold]mid", "at": [3, 3]}])


def test_json_has_the_form_of_the_contract(run):
    more = {"combinations": {"ULS": {"default": 1.5}}, "envelopes": {"all": ["default", "ULS"]}}
    model = PROBED.replace(sections=[{"name": "cut", "points": [[3, 0], [3, 6]]}], **more).edited(
        ("analysis", "modes"), 1
    )
    status, out, err = run(model, "--json", "--accuracy", "0.001")
    output = json.loads(out)
    result = output["results"]["ULS"]
    assert (status, err) == (0, "")
    assert (output["format"], output["units"], output["element"], output["warnings"]) == (1, "kN-m", "hp", [])
    assert output["frequencies"][0]["value"] == approx(17.813, abs=1e-3) and output["accuracy"] <= 0.001
    assert (result["total_load"], result["total_reaction"], result["reactions"]["walls"]["force"]) == approx([540] * 3)
    probe, peak = result["probes"]["[bold]mid"], result["extremes"]["w"]["max"]
    assert probe["Mx"] == approx(1.5 * 15.913, rel=1e-4) and probe["singular"] == []
    assert list(probe["error"]) == ["w", "Mx", "My", "Mxy", "Qx", "Qy"]
    assert (peak["value"], *peak["at"]) == approx((1.5 * 2.52711e-3, 3, 3), rel=1e-3) and peak["singular"] is False
    assert result["sections"]["cut"]["totals"]["shear"] == approx(0, abs=0.01)
    assert output["envelopes"]["all"]["min"]["probes"]["[bold]mid"]["governing"]["Mx"] == "default"


def test_flags_override_the_file_and_a_fixed_element_has_no_errors(run):
    output = json.loads(
        run(PROBED.replace(mesh={"size": 3}), "--json", "--element", "HUGHES", "--divisions", "8", "6")[1]
    )
    assert (output["element"], output["elements"], output["theory"]) == ("hughes", 48, "thick")
    assert "error" not in output["results"]["default"]["probes"]["[bold]mid"]


def test_the_summary_gives_engineers_units_and_keeps_names_as_typed(run):
    status, out, _ = run(PROBED)
    (row,) = (line for line in out.splitlines() if "[bold]mid" in line)
    assert status == 0 and "2.527 ± 0.001" in row and "Total load 360 kN, total reaction 360 kN" in out


def test_the_summary_prints_no_number_for_an_unbounded_value(run):
    out = run(PROBED.replace(loads=[{"kind": "point", "at": [3, 3], "force": 10}]))[1]
    (row,) = (line for line in out.splitlines() if "[bold]mid" in line)
    assert row.count("unbounded") == 5 and "[singular-point]" in out


@pytest.mark.parametrize(
    ("model", "flags", "message"),
    [
        ("[plate]\nthickness = -1\n", [], "floor.toml: line 2: plate.thickness: must be greater than zero"),
        ('colour = "red"\n', [], 'floor.toml: line 1: colour: unknown key "colour"'),
        (
            square(loads=[PRESSURE, {"kind": "point", "at": [9, 9], "force": 1}]),
            [],
            "floor.toml: line 25: loads[1]: the load lies",
        ),
        (square([edge(["left"])]), [], "floor.toml: line 15: supports: the plate can turn freely"),
        (PROBED, ["--accuracy", "5"], "--accuracy: must be a share"),
        (PROBED, ["--size", "0"], "--size: must be greater than zero"),
        (PROBED, ["--size", "1e-9"], "--size: that makes about"),
        (PROBED, ["--size", ""], "--size: "),
        (PROBED, ["--divisions", "0", "2"], "--divisions: must be"),
        (PROBED, ["--element", "huges"], '--element: there is no element "huges"'),
        (PROBED, ["--size", "1", "--divisions", "2", "2"], "give one of them"),
        (PROBED, ["--divisions", "two"], "--divisions"),
    ],
)
def test_wrong_input_exits_with_2_and_says_why(run, model, flags, message):
    status, out, err = run(model, "--json", *flags)
    assert (status, out) == (2, "") and message in err and "Traceback" not in err


@pytest.mark.parametrize(("name", "message"), [("floor.toml", "end its name with .pdf"), ("no/floor.pdf", "no folder")])
def test_a_report_needs_a_place_to_go(run, tmp_path, name, message):
    status, _, err = run(PROBED, "-o", str(tmp_path / name), command="report")
    assert status == 2 and message in err


def test_a_misspelt_command_does_not_open_the_window():
    done = subprocess.run([sys.executable, "-m", "platewright", "slove"], capture_output=True, text=True, check=False)
    assert done.returncode == 2 and "no such file or command" in done.stderr


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("report {}", "a.html"), ("export {}", "a.csv"), ("compare {}", "a.png"), ("import {}", "a.toml"),
        ("lab show {}", "a.txt"), ("lab diagnose {}", "a.html"), ("lab use {} lh4", "a.toml"),
        ("lab mesh {}", "a.toml"),
    ],
)  # fmt: skip
def test_no_command_overwrites_its_input_even_by_another_name(tmp_path, monkeypatch, capsys, words, name):
    monkeypatch.chdir(tmp_path)
    pw.save(PROBED, name)
    before = (tmp_path / name).read_bytes()
    with pytest.raises(SystemExit) as stop:
        main([*words.format(name).split(), "-o", str(tmp_path / ".." / tmp_path.name / name)])
    assert stop.value.code == 2 and "the input itself" in capsys.readouterr().err
    assert (tmp_path / name).read_bytes() == before


def test_a_terminal_sees_the_progress_and_is_left_clean(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status, out, err = run(PROBED, "--json")
    assert status == 0 and json.loads(out)["accuracy"] <= 0.01
    *lines, blanks, left = err.split("\r")
    assert any(line.endswith("elements at degree 6") for line in lines)
    assert "\n" not in err and not blanks.strip() and not left


def test_the_summary_lists_the_extremes_and_stations_of_beams(run):
    """A strip on one deep rib, under 10 kN/m over 8 m: M = 80 at midspan, and 60 with V = 20 at a quarter."""
    rib = {"name": "rib", "points": [[0, 0.25], [8, 0.25]], "stations": [2]}
    model = pw.Model(
        units="kN-m",
        materials={"c": {"E": "30 GPa", "nu": 0}},
        plate={"shape": {"kind": "rectangle", "size": [8, 0.5]}, "thickness": 0.1, "material": "c"},
        beams=[rib | {"section": {"kind": "rectangle", "width": 0.3, "depth": 0.9}}],
        supports=[{"kind": "edge", "edges": ["left", "right"], "fix": "simple"}],
        loads=[{"kind": "pressure", "value": 20}],
        analysis={"theory": "thin"},
    )
    extreme, station = (words for words in map(str.split, run(model)[1].splitlines()) if words[:1] == ["rib"])
    assert (extreme[1], float(extreme[3]), float(extreme[6])) == ("M,", approx(80, rel=0.005), approx(4, abs=0.05))
    assert (station[2], float(station[3]), float(station[6])) == ("2", approx(60, rel=0.005), approx(20, rel=0.01))


RIBBED = square(
    beams=[{"name": "B", "points": [[0, 3], [6, 3]], "section": {"kind": "rectangle", "width": 0.3, "depth": 0.6}}],
    analysis={"accuracy": 0.1},
)


def test_an_envelope_has_the_beams_share_of_a_section(run):
    more = {"combinations": {"ULS": {"default": 1.5}}, "envelopes": {"all": ["default", "ULS"]}}
    status, out, _ = run(RIBBED.replace(sections=[{"name": "cut", "points": [[3, 0], [3, 6]]}], **more))
    assert status == 0 and out.count("the beams' share") == 3
    assert "cut, max" in out.rpartition("the beams' share")[2]


def test_a_comparison_with_beams_is_refused_once(run):
    status, out, err = run(RIBBED, command="compare")
    assert (status, out, err.count("has beams")) == (2, "", 1)
