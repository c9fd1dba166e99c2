"""The one reader of tables: finds the header and the data in a sheet, and turns cells into numbers."""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np

from ..errors import InputError
from .headings import Heading, candidates, is_unit_row, parse_heading
from .numbers import Cell, decimal_marks, is_number, to_number
from .sheets import Row, Sheet, read_sheets
from .units import look_up, unit_factor

Value = int | float | str | None
_Found = TypeVar("_Found")
_PREAMBLE = 200  # rows in which the header is looked for
_SUMMARY = re.compile(r"(grand )?(totale?|sum|mean|media|average|avg|st(an)?d(ard)?\.? ?dev(iation)?|cov)[.:]?", re.I)


class Table(dict[str, np.ndarray]):
    """Columns by name. `headings` holds what the file calls each, with its unit; it is empty without a header."""

    headings: dict[str, Heading]


class _NotHere(InputError):
    """This sheet does not hold the table; another may."""


def read_table(
    path: Path | str,
    columns: Sequence[str],
    optional: Sequence[str] = (),
    *,
    units: Mapping[str, str] | None = None,
    aliases: Mapping[str, Sequence[str]] | None = None,
) -> Table:
    """The named columns of a text table or a workbook, as finite numbers. Other columns are ignored.

    Without a header the columns are taken in the order given. A column in `units` is converted to that unit if the
    header states another. `aliases` gives other names that a column may go by.
    """
    names = {name: (name, *(aliases or {}).get(name, ())) for name in (*columns, *optional)}
    found = _only_sheet(path, lambda sheet: _locate(sheet, columns, names))
    sheet, (places, headings, rows) = found
    table = Table()
    table.headings = headings
    for name, place in places.items():
        if name in optional and all(row.cell(place) == "" for row in rows):
            continue
        values = _column(sheet, rows, place, name)
        for row, value in zip(rows, values, strict=True):
            if value is None or isinstance(value, str):
                raise sheet.refuse(
                    row, f"{name} is empty" if value is None else f"{name} is {value[:40]!r}, not a number"
                )
        table[name] = np.array(values, dtype=float)
        if name in headings and str(rows[-1].cell(place)).endswith("%"):
            headings[name].unit = "-"  # each cell has been divided already
        if units and name in units and name in headings:
            table[name] *= unit_factor(headings[name].unit, units[name]) or 1.0
    return table


def read_rows(
    path: Path | str, *, text_columns: Collection[str] = ("name",), is_key: Callable[[str], bool] | None = None
) -> tuple[list[Heading], list[list[Value]]]:
    """A free-form table: its headings (units split off into `.unit`) and its rows, with None for an empty cell.

    Cells are numbers where they look like numbers, except in `text_columns`. `is_key`, which says whether a heading is
    one that the caller knows, helps to tell the header from a title.
    """
    sheet, (headings, rows) = _only_sheet(path, lambda sheet: _locate_free(sheet, is_key))
    names: list[Heading] = []
    columns: list[list[Value]] = []
    for place, heading in enumerate(headings):
        cells = [row.cell(place) for row in rows]
        if not heading:
            if any(cell != "" for cell in cells) and not _counts_rows(cells):
                raise InputError(f"{sheet.source}: column {place + 1} has values but no name in the header")
        elif heading.lower() in map(str.lower, names):
            raise InputError(f"{sheet.source}: two columns are called {heading!r}")
        else:
            names.append(heading)
            as_text = heading.lower() in text_columns
            columns.append([str(cell) or None for cell in cells] if as_text else _column(sheet, rows, place, heading))
    return names, [list(row) for row in zip(*columns, strict=True)]


def _only_sheet(path: Path | str, locate: Callable[[Sheet], _Found]) -> tuple[Sheet, _Found]:
    found, failures = [], []
    for sheet in read_sheets(path):
        try:
            found.append((sheet, locate(sheet)))
        except _NotHere as failure:
            failures.append(str(failure))
    if not found:
        raise InputError(failures[0])
    if len(found) > 1:
        other = found[1][0].source.rpartition(", sheet ")[2]
        raise InputError(
            f"{found[0][0].source} and sheet {other} could each be the table; keep one, or hide the others"
        )
    return found[0]


def _locate(
    sheet: Sheet, required: Sequence[str], names: Mapping[str, Sequence[str]]
) -> tuple[dict[str, int], dict[str, Heading], list[Row]]:
    """The place and heading of each wanted column, and the rows of data."""
    header = None
    for index, row in enumerate(sheet.rows[:_PREAMBLE]):
        if header is not None and not row.is_comment and all(is_number(row.cell(i[0])) for i in header[1].values()):
            break
        headings = [parse_heading(cell) for cell in row.cells]
        matches = {name: found for name, spellings in names.items() if (found := candidates(headings, spellings))}
        if all(name in matches for name in required) and len({m[0] for m in matches.values()}) == len(matches):
            header = index, matches
    if header is None:
        places, rows = _without_header(sheet, required, names)
        return places, {}, rows
    index, matches = header
    for name, found in matches.items():
        if len(found) > 1:
            rivals = " and ".join(repr(sheet.rows[index].cells[place]) for place in found)
            raise sheet.refuse(sheet.rows[index], f"{rivals} could each be {name}; call just one of them {name!r}")
    headings, rows = _below_header(sheet, index)
    return {name: at[0] for name, at in matches.items()}, {name: headings[at[0]] for name, at in matches.items()}, rows


def _without_header(
    sheet: Sheet, required: Sequence[str], names: Mapping[str, Sequence[str]]
) -> tuple[dict[str, int], list[Row]]:
    rows = [row for row in sheet.rows if not row.is_comment]
    start = next((i for i, row in enumerate(rows) if _filled(row) and is_number(_filled(row)[0])), len(rows))
    wanted = f"the columns {', '.join(required)}"
    if start == len(rows):
        start = 1
    for row in reversed(rows[:start]):
        headings = [parse_heading(cell) for cell in row.cells]
        is_data = sum(map(is_number, row.cells)) >= max(1, len(row.cells) - 1) and row is rows[start - 1]
        if start == len(rows) or is_data or len(_filled(row)) == len(_filled(rows[start])):
            missing = [name for name in required if not candidates(headings, names[name])] or required
            shown = ", ".join(str(cell)[:30] for cell in row.cells[:12])
            raise _NotHere(
                str(sheet.refuse(row, f"no column is called {' or '.join(missing)}; expected {wanted}, found: {shown}"))
            )
    if not (rows := _without_notes(rows[start:])):
        raise _NotHere(f"{sheet.source}: no rows of numbers; expected {wanted}")
    width = max(len(row.cells) for row in rows)
    places = [place for place in range(width) if any(row.cell(place) != "" for row in rows)]
    if len(places) > len(required) and _counts_rows([row.cell(places[0]) for row in rows]):
        places = places[1:]
    if len(places) not in (len(required), len(names)):
        raise _NotHere(f"{sheet.source}: {len(places)} columns and no header; add a header that names {wanted}")
    return dict(zip(names, places, strict=False)), rows


def _locate_free(sheet: Sheet, is_key: Callable[[str], bool] | None) -> tuple[list[Heading], list[Row]]:
    top = sheet.rows[:_PREAMBLE]
    scores = [sum(is_key(parse_heading(cell)) for cell in _filled(row)) if is_key else 0 for row in top]
    if max(scores) > 0:
        return _below_header(sheet, scores.index(max(scores)))
    width = max((len(row.cells) for row in sheet.rows[len(sheet.rows) // 2 :] if not row.is_comment), default=1)
    texts = [i for i, row in enumerate(top) if not any(map(is_number, row.cells)) and not row.is_comment]
    index = next((i for i in texts if len(top[i].cells) >= width), texts[0] if texts else None)
    if index is None or (
        sheet.delimiter is None and not any(len(row.cells) > 1 or is_number(row.cells[0]) for row in top)
    ):
        raise _NotHere(f"{sheet.source}: no header that names the columns")
    return _below_header(sheet, index)


def _below_header(sheet: Sheet, index: int) -> tuple[list[Heading], list[Row]]:
    header, rows = sheet.rows[index], sheet.rows[index + 1 :]
    unit_row = rows.pop(0) if rows and is_unit_row(rows[0].cells) else Row(0, [])
    names = list(header.cells)
    if sheet.delimiter == " ":  # "x mm y mm" is two columns
        for place in range(len(names) - 1, 0, -1):
            if rows and len(names) > len(rows[-1].cells) and look_up(str(names[place])):
                names[place - 1 : place + 1] = [f"{names[place - 1]} {names[place]}"]
    headings = [parse_heading(cell, unit_row.cell(place)) for place, cell in enumerate(names)]
    rows = [row for row in rows if not row.is_comment and row.cells not in (header.cells, unit_row.cells)]
    rows = [row for row in rows if not any(_SUMMARY.fullmatch(str(cell)) for cell in _filled(row)[:1])]
    if not (rows := _without_notes(rows) if len(headings) > 1 else rows):
        raise _NotHere(str(sheet.refuse(header, "there are no rows under the header")))
    for row in rows:
        if sheet.delimiter == " " and len(row.cells) != len(headings):
            raise sheet.refuse(row, f"{len(row.cells)} values under {len(headings)} headings; part them with commas")
        if sheet.delimiter and any(map(is_number, row.cells[len(headings) :])):
            hint = "; with decimal commas, part the columns with semicolons" if sheet.delimiter == "," else ""
            raise sheet.refuse(row, f"{len(row.cells)} values under {len(headings)} headings{hint}")
    return headings, rows


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell != ""]


def _without_notes(rows: list[Row]) -> list[Row]:
    """Drop the remarks under a table: a lone cell of several words, or the word "end"."""
    while rows and len(cells := _filled(rows[-1])) == 1 and re.match(r"\W*(end\b|[^\W\d]\S* \S)", str(cells[0]), re.I):
        rows = rows[:-1]
    return rows


def _counts_rows(cells: Sequence[Cell]) -> bool:
    return len(cells) > 1 and any(
        [str(c) for c in cells] == [str(i + one) for i in range(len(cells))] for one in (0, 1)
    )


def _column(sheet: Sheet, rows: Sequence[Row], place: int, name: str) -> list[Value]:
    cells = [row.cell(place) for row in rows]
    decimal, thousands = _reading_of_marks(sheet, cells)
    values: list[Value] = []
    for row, cell in zip(rows, cells, strict=True):
        if not is_number(cell):
            text = str(cell)
            values.append((re.sub(r"^([+-]?\d+),(\d+ ?[A-Za-z])$", r"\1.\2", text)) or None)  # an amplitude, "0,3t"
            continue
        try:
            value = to_number(cell, decimal, thousands)
        except ValueError as error:
            raise sheet.refuse(row, f"{name}: {error}") from None
        if not math.isfinite(value) or abs(value) > 1e30:
            raise sheet.refuse(row, f"{name} is {str(cell)[:40]!r}, which is too large")
        values.append(int(value) if isinstance(cell, str) and cell.lstrip("+-").isdigit() else value)
    return values


def _reading_of_marks(sheet: Sheet, cells: Sequence[Cell]) -> tuple[str, str]:
    """Which marks are decimal and which part the thousands, where a number such as "1,234" alone does not say."""
    if len(sheet.marks) == 2:
        return ("".join(marks), "") if len(marks := decimal_marks(cells)) == 1 else ("", "")
    if len(sheet.marks) == 1:
        (decimal,) = sheet.marks
        other = "," if decimal == "." else "."
        # Beside 1,8 in the same column, 1.875 is more likely a slip than 1875.
        small = any(re.fullmatch(rf"[+-]?\d?\d?[{decimal}]\d+", str(cell)) for cell in cells)
        return decimal, "" if small else other
    if sheet.delimiter == ";":  # the delimiter of countries that write decimal commas
        return ("," if any(str(cell).isdigit() for row in sheet.rows[-50:] for cell in row.cells) else ",."), ""
    return ".", ""
