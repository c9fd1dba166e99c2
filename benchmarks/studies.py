"""Studies: specimens per hour, two workers against one, and the coordinator's memory as a study grows.

    python benchmarks/studies.py [--runs 16] [--size 5] [--small-runs 20 200]

Each figure comes from the `stubcol study` command, with --no-pictures and the kernels already compiled.
"""

import argparse
import json
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import psutil

CASES = Path(__file__).resolve().parent.parent / "cases"
SMALL = {
    "mesh.size": 25,
    "specimen.length": 100,
    "holes": [],
    "imperfections.0.half_waves": 1,
    "analysis.stop_at": 0.97,
}


class Measure(NamedTuple):
    seconds: float  # the whole command
    coordinator_bytes: int  # the most that the command's own process held, its scheduler included
    disk_bytes: int
    loads: list[float]
    start_up: float  # until the first run ended, less that run's own time


def write_study(folder: Path, case: str, fixed: dict, runs: int) -> Path:
    lines = [f"case = {json.dumps(str(CASES / case))}", "[set]"]
    lines += [f'"{key}" = {json.dumps(value)}' for key, value in fixed.items()]
    lines += ["[vary]", f'"material.fy" = {np.linspace(350, 420, runs).round(2).tolist()}']
    (folder / "study.toml").write_text("\n".join(lines))
    return folder / "study.toml"


def measure(case: str, fixed: dict, runs: int, workers: int) -> Measure:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        command = [sys.executable, "-m", "stubcol", "study", str(write_study(folder, case, fixed, runs))]
        command += ["--out", str(folder / "out"), "--workers", str(workers), "--no-pictures", "--json"]
        started, sizes = time.time(), [0]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as study:
            threading.Thread(target=watch_memory, args=(study, sizes), daemon=True).start()
            answer, messages = study.communicate()
        seconds = time.time() - started
        if study.returncode:
            sys.exit(f"the study failed:\n{messages}")
        rows, out = json.loads(answer)["rows"], folder / "out"
        first_start = min((out / row["folder"] / "result.json").stat().st_mtime - row["seconds"] for row in rows)
        disk = sum(path.stat().st_size for path in out.rglob("*") if path.is_file())
        return Measure(seconds, max(sizes), disk, [row["ultimate_load"] for row in rows], first_start - started)


def watch_memory(study: subprocess.Popen, sizes: list[int]) -> None:
    with suppress(psutil.Error):
        process = psutil.Process(study.pid)
        while study.returncode is None:
            sizes.append(process.memory_info().rss)
            time.sleep(0.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--runs", type=int, default=16, help="reference uprights, for the speed")
    parser.add_argument("--size", type=float, default=5, help="their mesh size")
    parser.add_argument("--small-runs", type=int, nargs=2, default=[20, 200], help="small specimens, for the memory")
    options = parser.parse_args()

    measure("channel.toml", SMALL, 1, 1)  # compiles the kernels, if they are not yet
    print(f"{options.runs} reference uprights at {options.size:g} mm, on single-threaded workers\n")
    print("| Workers | Whole command (s) | Of which start-up (s) | Specimens an hour | Disk for each (MB) |")
    print("|---|---|---|---|---|")
    one, two = (measure("upright.toml", {"mesh.size": options.size}, options.runs, workers) for workers in (1, 2))
    for workers, found in enumerate((one, two), 1):
        hourly, disk = 3600 * options.runs / found.seconds, found.disk_bytes / options.runs / 1e6
        print(f"| {workers} | {found.seconds:.1f} | {found.start_up:.1f} | {hourly:.0f} | {disk:.2f} |")
    running = (one.seconds - one.start_up) / (two.seconds - two.start_up)
    print(f"\nTwo workers against one: {one.seconds / two.seconds:.2f} times as fast ({running:.2f} after start-up)")
    print(f"Largest difference between their loads: {np.abs(np.divide(one.loads, two.loads) - 1).max():.1e}\n")

    print("| Small runs | Whole command (s) | Coordinator's peak memory (MB) |\n|---|---|---|", flush=True)
    for runs in options.small_runs:
        found = measure("channel.toml", SMALL, runs, 2)
        print(f"| {runs} | {found.seconds:.1f} | {found.coordinator_bytes / 1e6:.1f} |", flush=True)


if __name__ == "__main__":
    main()
