"""Rows of numbers in delimited text, as apps write them and as spreadsheets save them again."""

import csv
import io
import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from neurocore.arrays import Floats
from neurocore.electrodes import microvolts_per
from neurocore.errors import NeurocoreError, NeurocoreWarning

_DELIMITERS = ("\t", ";", "|", ",", " ")  # a comma beside any of the first three is a decimal one
_LINES_SEARCHED = 200
_MOST_COLUMNS = 1024
_NUMBER = re.compile(r"[-+\u2212]?(\d+([.,]\d+)*[.,]?|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
# Blank lines and comments. A spreadsheet's #N/A or #DIV/0! is a cell, not a comment.
_NO_DATA = re.compile(r"""[\s,;|"]*($|%|```|#(?![A-Z/0]+[!?]|N/A))""")
_MISSING = ("", "nan", "na", "n/a", "#n/a", "null", "none", "-")


class Table:
    """Finds the delimiter, the first row of numbers, and the header above it if there is one."""

    def __init__(self, text: str) -> None:
        self._lines = text.split("\n")
        self._start, self._delimiter = self._find_first_row()
        self.width = len(_without_trailing_blanks(self._cells(self._start)))
        self.header = self._find_header()
        self._rows = [i for i in range(self._start, len(self._lines)) if self._holds_data(i)]
        if self._rows[-1] == len(self._lines) - 1 and len(self._cells(-1)) < self.width:
            message = f"Line {len(self._lines)} is cut off, and was left out."
            warnings.warn(message, NeurocoreWarning, stacklevel=2)
            self._rows.pop()
        self._frame = self._parse()

    def numbers(self, columns: Sequence[int]) -> Floats:
        """Return shape (n_columns, n_rows). An empty cell gives NaN."""
        return np.array([self._number_column(column) for column in columns])

    def text(self, column: int) -> "pd.Series[str]":
        return self._frame[column].fillna("").astype(str).str.strip()

    def _number_column(self, column: int) -> Floats:
        if self._frame[column].dtype.kind in "fiu":
            return np.asarray(self._frame[column], dtype=np.float64)
        cells = self.text(column)
        plain = cells.str.replace("\u2212", "-")
        if not plain.str.contains(".", regex=False).any():
            plain = plain.str.replace(",", ".")
        values = np.asarray(pd.to_numeric(plain, errors="coerce"), dtype=np.float64)
        wrong = np.flatnonzero(np.isnan(values) & ~cells.str.lower().isin(_MISSING).to_numpy())
        if wrong.size:
            raise NeurocoreError(
                f"line {self._rows[wrong[0]] + 1}, column {column + 1}: "
                f"{cells.iloc[wrong[0]][:30]!r} is not a plain number. Correct or remove it."
            )
        return values

    def _cells(self, line: int) -> list[str]:
        return _split(self._lines[line], self._delimiter)

    def _holds_data(self, line: int) -> bool:
        return not _NO_DATA.match(self._lines[line])

    def _find_first_row(self) -> tuple[int, str]:
        for number, line in enumerate(self._lines[:_LINES_SEARCHED]):
            if not self._holds_data(number):
                continue
            for delimiter in _DELIMITERS:
                filled = [cell for cell in _split(line, delimiter) if cell.lower() not in _MISSING]
                if 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in filled) >= max(len(filled), 1):
                    if delimiter in line:
                        return number, delimiter
                    if delimiter == " " and "," not in line:
                        return number, ","  # a single column
        raise NeurocoreError(
            "no rows of numbers were found. Give an EDF or BDF file, or a CSV file with one "
            "column for each channel."
        )

    def _find_header(self) -> list[str] | None:
        """A row of units below the names is folded into them, as in ``O1 (mV)``."""
        units: list[str] = []
        for line in reversed(range(self._start)):
            cells = _without_trailing_blanks(self._cells(line))
            if cells and all(map(_is_unit, cells)):
                units = cells
            elif len(cells) >= self.width:
                self.width = len(cells)
                cells[0] = cells[0].lstrip("#% ")
                for column, unit in enumerate(units[: self.width]):
                    cells[column] += f" ({unit.strip('()[]')})" if unit.strip("-") else ""
                return cells
        return None

    def _parse(self) -> pd.DataFrame:
        if not self._rows or self.width > _MOST_COLUMNS:
            raise NeurocoreError(
                f"it has {len(self._rows)} whole rows of {self.width} columns. Each row must be "
                f"one sample, with at most {_MOST_COLUMNS} channels."
            )
        for line in self._rows:
            if self._lines[line].count(self._delimiter) != self.width - 1:
                self._check_width(line)
        try:
            return pd.read_csv(
                io.StringIO("\n".join(self._lines[line] for line in self._rows)),
                sep=r"\s+" if self._delimiter == " " else self._delimiter,
                names=range(self.width),
                usecols=range(self.width),
                index_col=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except ValueError as error:
            raise NeurocoreError(f"its rows cannot be read: {error}") from None

    def _check_width(self, line: int) -> None:
        found = len(_without_trailing_blanks(self._cells(line)))
        if found > self.width:
            raise NeurocoreError(
                f"line {line + 1} has {found} values where {self.width} are expected. "
                "Correct or remove it."
            )


def _split(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def _without_trailing_blanks(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells = cells[:-1]
    return cells


def _is_unit(cell: str) -> bool:
    unit = cell.strip("()[]")
    return unit in ("", "-", "s", "ms") or microvolts_per(unit) is not None
