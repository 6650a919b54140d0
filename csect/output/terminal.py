"""Drawing tables in a terminal. Every cell is literal text, never markup."""

import io
import sys
import textwrap
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from csect.output.tables import Table, printable

_WIDE = 10_000  # so that no digit is ever cropped


def _draw(console: Console, tables: Iterable[Table], width: int) -> None:
    for count, table in enumerate(each.without_empty_columns() for each in tables if each.rows or each.notes):
        if count:
            console.print()
        if table.title:
            console.print(Text(printable(table.title), style="bold"))
        grid = RichTable(box=box.SIMPLE_HEAD, show_header=bool(table.header), show_edge=False, padding=(0, 1, 0, 0))
        for column, align in enumerate(table.align):
            heading = Text(printable(table.header[column]) if table.header else "")
            grid.add_column(heading, justify="right" if align == "r" else "left", no_wrap=True, header_style="dim")
        for row in table.rows:
            grid.add_row(*(Text(printable(cell)) for cell in row))
        if table.rows:
            for line in console.render_lines(grid, pad=False):
                text = Text.assemble(*((segment.text, segment.style or "") for segment in line))
                text.rstrip()
                console.print(text)
        for note in table.notes:
            for part in textwrap.wrap(printable(note), width):
                console.print(Text(part, style="dim"))


def print_tables(tables: Iterable[Table]) -> None:
    width = Console().width if sys.stdout.isatty() else 110
    _draw(Console(width=_WIDE, highlight=False), tables, width)


def as_text(tables: Iterable[Table]) -> str:
    text = io.StringIO()
    _draw(Console(file=text, width=_WIDE, color_system=None, force_jupyter=False), tables, 110)
    return text.getvalue().rstrip()
