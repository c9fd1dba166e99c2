"""How time and memory grow with the model: the upright as it is, ten times as long, and with a 1.5 mm mesh.

Times are of whole processes. "Seconds an increment" includes the start-up and the mesh, shared over the increments.
"""

import argparse
import sys
from pathlib import Path

import measure
from measure import ROOT, RunFailed, print_table

import stubcol


def variants(case_file, options):
    """Settings by name. The long specimen keeps the wavelength of its imperfections."""
    case = stubcol.load_case(case_file, options.set)
    longer = [f"specimen.length={options.times * case.specimen.length}"]
    for index, imperfection in enumerate(case.imperfections or []):
        if imperfection.kind == "wave":
            longer.append(f"imperfections.{index}.half_waves={options.times * imperfection.half_waves}")
    return {
        "base": ("as given", []),
        "long": (f"{options.times} times as long", longer),
        "fine": (f"mesh.size = {options.fine:g}", [f"mesh.size={options.fine}"]),
    }


def with_ratio(value, base, digits):
    return f"{value:.{digits}f} (x {value / base:.1f})"


def collapse_rows(case_file, runs):
    base = None
    for name, settings in runs:
        measured, result, increments = measure.collapse(case_file, settings)
        each = measured.seconds / max(increments, 1)
        base = base or (result["elements"], each, measured.megabytes)
        load = f"{result['ultimate_load']:.6g}" if result["status"] == "collapsed" else result["status"]
        yield (
            name,
            with_ratio(result["elements"], base[0], 0),
            increments,
            f"{measured.seconds:.1f}",
            with_ratio(each, base[1], 3),
            with_ratio(measured.megabytes, base[2], 0),
            load,
        )


def buckling_rows(case_file, runs):
    base = None
    for name, settings in runs:
        measured, loads = measure.buckle(case_file, settings)
        base = base or measured
        seconds, memory = (
            with_ratio(measured.seconds, base.seconds, 2),
            with_ratio(measured.megabytes, base.megabytes, 0),
        )
        yield name, seconds, memory, f"{loads[0]:.6g}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("case", nargs="?", type=Path, default=ROOT / "cases/upright.toml")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="applies to every run")
    parser.add_argument("--times", type=int, default=10, help="how many times as long; default: 10")
    parser.add_argument("--fine", type=float, default=1.5, help="the fine mesh's size; default: 1.5")
    parser.add_argument("--variants", nargs="+", choices=("long", "fine"), default=["long", "fine"])
    parser.add_argument("--only", choices=("collapse", "buckling"))
    options = parser.parse_args()

    named = variants(options.case, options)
    runs = [(named[key][0], options.set + named[key][1]) for key in ("base", *options.variants)]
    print(f"{measure.hardware()}\n", flush=True)
    measure.warm_up()
    if options.only != "buckling":
        header = ("Collapse", "Elements", "Increments", "Seconds", "Seconds an increment", "Peak MB", "Ultimate load")
        print_table(header, collapse_rows(options.case, runs))
    if options.only != "collapse":
        print_table(("Four buckling modes", "Seconds", "Peak MB", "Lowest load"), buckling_rows(options.case, runs))


if __name__ == "__main__":
    try:
        main()
    except (RunFailed, stubcol.InputError) as failure:
        sys.exit(f"stubcol failed, {failure}")
