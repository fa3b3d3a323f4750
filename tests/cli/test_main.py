import json
import subprocess
import sys

from tests.support.files import ROOT

DECOMPOSITION = ROOT / "examples" / "decomposition-1.flp"
TINY = "max x\ns.t.\n3 x <= 2\n"


def test_steps_show_three_programs_and_end_with_the_value(command):
    status, output, _ = command("solve", DECOMPOSITION, "--steps")
    assert status == 0
    assert all(f"The {stage} program" in output for stage in ("middle", "lower", "upper"))
    assert output.splitlines()[-1].startswith("z = (1950/11, 2080/9, 16380/59)")


def test_json(command):
    data = json.loads(command("solve", DECOMPOSITION, "--format", "json")[1])
    assert {
        key: data[key] for key in ("format", "method", "status", "kind", "objective", "curves")
    } == {
        "format": 1,
        "method": "decomposition",
        "status": "optimal",
        "kind": "triangular",
        "objective": ["1950/11", "2080/9", "16380/59"],
        "curves": {},
    }
    assert data["values"]["middle.z"] == "2080/9"


def test_bad_input_loses_no_other_file(command, model_file):
    bad, good = model_file("max x\ns.t.\nx <= $", "bad.flp"), model_file(TINY)
    status, output, errors = command("solve", bad, "missing.flp", good, "--format", "json")
    first, second, third = map(json.loads, output.splitlines())
    assert (status, first["status"], first["error"]["line"], first["error"]["column"]) == (
        2,
        "error",
        3,
        6,
    )
    assert (second["file"], third["objective"]) == ("missing.flp", "2/3")
    assert f"{bad}:3:6" in errors


def test_the_output_never_replaces_the_input(command, model_file):
    path = model_file(TINY)
    assert command("solve", path, "-o", path)[0] == 2
    assert path.read_text() == TINY


def test_the_name_of_the_output_shows_its_format(command, model_file, tmp_path):
    assert command("solve", model_file(TINY), "-o", tmp_path / "out.tex")[:2] == (0, "")
    assert (tmp_path / "out.tex").read_text().startswith("\\documentclass")


def test_methods(command):
    assert "pivots" in command("methods")[1]
    names = [
        method["name"]
        for method in json.loads(command("methods", "--format", "json")[1])["methods"]
    ]
    assert {"simplex", "charnes-cooper", "decomposition", "fractional-simplex"} <= set(names)


def test_a_small_model_imports_nothing_heavy():
    arguments = [sys.executable, "-X", "importtime", "-m", "exactfuzzy", "solve", "-", "--steps"]
    done = subprocess.run(arguments, input=TINY, capture_output=True, encoding="utf-8", cwd=ROOT)
    assert "z = 2/3" in done.stdout
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "flint" in imported
    assert not imported & {"sympy", "numpy", "scipy", "matplotlib", "highspy"}
