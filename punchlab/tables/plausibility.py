"""Rows whose measured load is so far from a prediction that a unit or a column is probably wrong."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

import numpy as np

from punchlab.tables.cells import Progress
from punchlab.tables.predictions import predict
from punchlab.tables.table import Indices, Remark, Table
from punchlab.tables.vocabulary import LABELS

# The yardsticks are fixed, since the user's own choice may be a rule of 1924, which real tests exceed 13 times.
# The first that applies to a row judges it. Published tests lie between 0.5 and 3.2 of the first two.
_YARDSTICKS = {"V_test": ("ec2-2004", "aci318-19"), "Vpp_test": ("fernandez-ruiz", "aci-integrity")}
LOW, HIGH = 0.3, 4.0  # kips read as kN give 0.22 of the true ratio, and kN read as kips 4.4 times it


def far_from_prediction(table: Table, progress: Progress | None = None) -> Iterator[Remark]:
    """At most one warning for each row."""
    warned = np.zeros(len(table), bool)
    for field, model_ids in _YARDSTICKS.items():
        waiting = table.good & ~np.isnan(table.numbers(field)) & ~warned
        for model_id in model_ids:
            if not waiting.any():
                break
            if progress:
                progress("Checking", 1)
            rows = np.flatnonzero(waiting)
            ratio = predict(_part(table, rows), model_id)[model_id].ratio
            for far, how in ((ratio < LOW, f"less than {LOW:g}"), (ratio > HIGH, f"more than {HIGH:g}")):
                if far.any():
                    text = f"the {LABELS[field]} is {how} times what {model_id} predicts"
                    yield Remark(f"{text}: check the row's units and columns", rows[far])
                    warned[rows[far]] = True
            waiting[rows[~np.isnan(ratio)]] = False


def _part(table: Table, rows: Indices) -> Table:
    """A table of these good rows only."""
    values = {name: column[rows] for name, column in table.values.items()}
    return dataclasses.replace(table, ids=[""] * len(rows), lines=table.lines[rows], values=values, problems=())
