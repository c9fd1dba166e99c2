import json
import signal
import subprocess
import sys

import numpy as np
import pytest


def command(cases, folder, *more):
    run = ["run", cases / "channel.toml", "--out", folder, "--no-pictures", "--set", "mesh.size=12"]
    return [sys.executable, "-m", "stubcol", *run, *more]


def run(*arguments):
    return subprocess.run(command(*arguments), capture_output=True, text=True, check=False)


def test_json_is_alone_on_standard_output_and_equals_the_saved_result(cases, tmp_path):
    done = run(cases, tmp_path, "--json")
    answer = json.loads(done.stdout)
    curve = np.loadtxt(tmp_path / "curve.csv", delimiter=",", skiprows=1)

    assert done.returncode == 0
    assert answer == json.loads((tmp_path / "result.json").read_text())
    assert answer["ultimate_load"] == pytest.approx(curve[:, 1].max())
    assert curve[-1, 1] <= 0.9 * answer["ultimate_load"]
    assert "increment 1, load" in done.stderr


def test_no_peak_exits_with_3_and_keeps_what_was_computed(cases, tmp_path):
    done = run(cases, tmp_path, "--set", "analysis.max_increments=2")

    assert done.returncode == 3
    assert "no ultimate load" in done.stdout
    assert json.loads((tmp_path / "result.json").read_text())["ultimate_load"] is None


def test_bad_input_exits_with_2_and_names_the_key(cases, tmp_path):
    done = run(cases, tmp_path, "--set", "section.thickness=-1")

    assert done.returncode == 2
    assert "section.thickness" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_keeps_the_curve_and_leaves_no_half_written_file(cases, tmp_path):
    with subprocess.Popen(
        command(cases, tmp_path, "--set", "analysis.newton=full", "--set", "mesh.size=5"),
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        next(line for line in process.stderr if "increment 2," in line)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()

    assert process.returncode == 130
    assert [file.name for file in tmp_path.rglob("*") if file.is_file()] == ["curve.csv"]
    assert len(np.loadtxt(tmp_path / "curve.csv", delimiter=",", skiprows=1)) >= 3
