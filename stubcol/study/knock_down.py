"""Sorting a study's runs into curves of knock-down against amplitude."""

from collections import defaultdict
from typing import Any, NamedTuple

from .ledger import Ledger
from .plan import Run

COMBINED = "combined, by the largest"


class Point(NamedTuple):
    run: Run
    kind: str
    sign: str
    amplitude: float  # its size, in thicknesses
    knock_down: float
    curve: Any  # equal for the points of one curve


def knock_down_points(ledger: Ledger) -> list[Point]:
    """A curve joins the runs that differ in one imperfection's amplitude and nothing else. The rest stand alone."""
    known = [(run, loss) for run in ledger.runs if (loss := ledger.knock_down(run)) is not None]
    known = [(run, loss) for run, loss in known if run.imperfections != () and _amplitudes(ledger, run)]
    curves: dict[Any, list[tuple[Run, float, int]]] = defaultdict(list)
    for run, loss in known:
        entries = run.imperfections or ()
        if len(entries) == len(_amplitudes(ledger, run)):
            for index, entry in enumerate(entries):
                curves[run.specimen_key, entry.shape, entries[:index], entries[index + 1 :]].append((run, loss, index))

    points = []
    for curve, members in curves.items():
        alone = curve[2:] == ((), ())
        if not alone and all(run.imperfections == members[0][0].imperfections for run, _, _ in members):
            continue
        for run, loss, index in members:
            entry, amplitude = (run.imperfections or ())[index], _amplitudes(ledger, run)[index]
            sign = "worst" if entry.sign == "worst" else "negative" if amplitude < 0 else "positive"
            points.append(Point(run, entry.kind, sign, abs(amplitude), loss, (curve, sign)))
    placed = {point.run.folder for point in points}
    for run, loss in known:
        if run.folder not in placed:
            points.append(Point(run, COMBINED, "any", max(map(abs, _amplitudes(ledger, run))), loss, run.folder))
    return points


def _amplitudes(ledger: Ledger, run: Run) -> list[float]:
    return [(amplitude or 0.0) / run.thickness for amplitude in ledger.record(run).get("amplitudes", ())]
