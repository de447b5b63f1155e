"""What a skipped title, comment or group heading says against the way the columns are read."""

from __future__ import annotations

import re
from collections.abc import Iterator

from punchlab.tables import vocabulary as words
from punchlab.tables.cells import Row
from punchlab.tables.headers import Column

_WORD = re.compile(r"[^\W\d_][\w²³'′]*(?:[/·-](?:mm|cm|m|in|ft)[23²³]?\b)?|[%‰]")
_AFTER_NUMBER = re.compile(r"\d[ -]?$|\bfrom $", re.IGNORECASE)  # '3 m slabs' and 'converted from kips' declare nothing
_DECLARING = re.compile(r"(?:\bin |[(\[] ?|\bunits?\b\W*|[:=/] ?)$", re.IGNORECASE)
_NEVER_A_WORD = {"mm", "cm", "inches", "kN", "kip", "kips", "Kips", "KIPS", "lbs", "lbf", "MPa", "psi", "ksi"}
_US = re.compile(r"\b(?:US|U\.S\.|imperial|customary|inch-pound|english) units\b", re.IGNORECASE)
_CUBE = re.compile(r"\bcubes?\b|\bf_?c[km]?[_,]?cu(?:be)?\b|w(?:ü|ue)rfel", re.IGNORECASE)
_CONVERTED = re.compile(r"(?<!not )(?<!no )\b(?:converted|equivalent|cylinder)", re.IGNORECASE)
_LOADS = {"V", "V_test", "Vpp_test", "dead", "live"}
_SUBJECTS: dict[str, set[str]] = {
    "load": _LOADS,
    "force": _LOADS,
    "depth": {"d", "h"},
    "concrete": {"fc"},
    "steel": {"fy", "fyt", "rho"},
    "ratio": {"rho", "rho_t"},
    "reinforcement": {"rho", "rho_t", "fy", "fyt"},
    "modulus": {"Es"},
} | {other: set() for other in ("deflection", "displacement", "crack", "strain", "rotation", "weight", "mass")}


def conflicts(row: Row, columns: list[Column]) -> Iterator[tuple[str, str]]:
    """Each cell of a skipped line that contradicts a column, and a sentence that says how."""
    filled = [index for index, cell in enumerate(row.cells) if cell]
    headed = {column.number - 1 for column in columns if column.header}
    for index, end in zip(filled, [*filled[1:], float("inf")], strict=True):
        cell = " ".join(row.cells[index][:1000].split())
        # A group heading covers the columns up to the next one; a title covers them all.
        group = index > 0 and index in headed
        covered = [column for column in columns if not group or index < column.number <= end]
        if cube := _cube(cell, index, covered):
            how = f"mentions cubes, but {cube.title} is read as a cylinder strength. Convert any cube strengths"
            yield cell, how
        for unit, at_odds in _units_at_odds(cell, covered, columns):
            read = ", ".join(f"{column.title} is read in {column.unit}" for column in at_odds[:3])
            yield cell, f"names {unit}, but {read}. If the line is right, correct the unit or convert the values"


def _cube(cell: str, index: int, covered: list[Column]) -> Column | None:
    fc = next((column for column in covered if column.used and column.field == "fc"), None)
    if not fc or not _CUBE.search(cell) or _CONVERTED.search(cell):
        return None
    own_column = any(not column.used and _CUBE.search(column.header) for column in covered)
    return None if own_column and fc.number != index + 1 else fc


def _units_at_odds(cell: str, covered: list[Column], columns: list[Column]) -> Iterator[tuple[str, list[Column]]]:
    measured = [column for column in columns if column.used and column.unit]
    declared = list(_declared(cell))
    if _US.search(cell) and not _CONVERTED.search(cell) and not any(c.unit in words.US_UNITS for c in measured):
        yield "US units", measured
    for unit, fields in declared:
        kind = "kN" if unit in words.OTHER_FORCES else unit
        alike = [column for column in measured if kind in words.units_of(column.field)]
        if fields is not None:
            alike = [column for column in alike if column.field in fields]
        elif unit in ("%", "‰", "deg", "rad"):  # these are said of much else
            continue
        else:
            alike = [column for column in alike if column in covered]
        # 'Dimensions in mm' does not speak against a span headed m, nor 'kN (kips)' against either.
        named = {other for other, about in declared if about in (None, fields) or _CONVERTED.search(cell)}
        agreed = any(column.unit in named for column in alike)
        if at_odds := [c for c in alike if c.unit not in named and (not agreed or "no unit is given" in c.note)]:
            yield unit, at_odds


def _declared(cell: str) -> Iterator[tuple[str, set[str] | None]]:
    """The units that a text declares, each with the fields that it is said of; None if it names none."""
    fields: set[str] | None = None
    last, subject = None, fields  # where the unit before this one ends, and what it is said of
    for match in _WORD.finditer(cell):
        word, before = match[0], cell[max(0, match.start() - 12) : match.start()]
        unit = word.casefold() if word.casefold() in words.OTHER_FORCES else words.unit_named(word)
        if not unit:
            field = words.field_named(word) or words.field_named(word.removesuffix("s"))
            about = {field} if field in words.NUMBERS else _SUBJECTS.get(word.casefold().removesuffix("s"))
            if about is not None:
                fields = about | (fields or set())
            continue
        listed = last is not None and re.fullmatch(r"[ .,;/&]*(?:and )?", cell[last : match.start()])
        if word.casefold() == "in" and re.match(r" (?!and )[\w%‰(\[]", cell[match.end() : match.end() + 6]):
            continue  # the preposition
        if _AFTER_NUMBER.search(before):
            fields = None
            continue
        if len(word) <= 2 and word.isalpha() and word not in _NEVER_A_WORD:  # initials, or 'Series (N)'
            said = fields is not None or listed or re.search(r"\b(?:in |units?\W*)$", before, re.IGNORECASE)
            if word != unit or (len(word) == 1 and word != "m" and not said):
                continue
        if listed or word in _NEVER_A_WORD or _DECLARING.search(before) or word == cell:
            if last is None or cell[last : match.start()].strip() not in ("(", "["):  # else as in 'loads in kN (kips)'
                subject = fields
            yield unit, subject
            fields, last = None, match.end()
