"""A table of text, as plain text, Markdown, CSV or LaTeX."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "×": r"$\times$",
}


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int
    """So many columns come first and are set flush left; the others hold numbers."""

    def _cells(self, escape: Callable[[str], str]) -> list[list[str]]:
        return [[escape(printable(cell)) for cell in row] for row in (self.header, *self.rows)]

    def text(self) -> str:
        rows = self._cells(str)
        widths = [max(map(len, column)) for column in zip(*rows)]
        aligners = [str.ljust if number < self.text_columns else str.rjust for number in range(len(widths))]
        lines = ["  ".join(align(*cell) for align, cell in zip(aligners, zip(row, widths))) for row in rows]
        return "".join(f"{line.rstrip()}\n" for line in (printable(self.title), *lines))

    def markdown(self) -> str:
        header, *rows = self._cells(markdown_text)
        rule = ["---" if number < self.text_columns else "--:" for number in range(len(header))]
        lines = [f"| {' | '.join(row)} |\n" for row in (header, rule, *rows)]
        return "".join([f"### {markdown_text(printable(self.title))}\n\n", *lines])

    def csv(self) -> str:
        # A spreadsheet would run a cell that begins like a formula.
        out = io.StringIO()
        csv.writer(out, lineterminator="\n").writerows(
            self._cells(lambda cell: re.sub(r"^(?=[=+@-])", "'", cell))
        )
        return out.getvalue()

    def latex(self) -> str:
        header, *rows = (
            " & ".join(row) + r" \\" for row in self._cells(lambda cell: cell.translate(_ESCAPES))
        )
        columns = "l" * self.text_columns + "r" * (len(self.header) - self.text_columns)
        opening = [f"% {printable(self.title)}", rf"\begin{{tabular}}{{{columns}}}", r"\hline"]
        return "\n".join([*opening, header, r"\hline", *rows, r"\hline", r"\end{tabular}", ""])


_ESCAPES = str.maketrans(_LATEX)
FORMATS: dict[str, Callable[[Table], str]] = {
    "text": Table.text,
    "markdown": Table.markdown,
    "csv": Table.csv,
    "latex": Table.latex,
}


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def markdown_text(text: str) -> str:
    """An underscore inside a word has no meaning in Markdown, and is common in names."""
    return re.sub(r"[\\`*\[\]<>|&~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
