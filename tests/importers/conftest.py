import pytest
from openpyxl import Workbook

from taktline.importers import load_any
from taktline_dsl.diagnostics import InputError


class Tables:
    """Saves text, or a workbook given as rows by sheet, and reads it back."""

    def __init__(self, folder):
        self.folder = folder

    def save(self, content, name="table"):
        if isinstance(content, str | bytes):
            path = self.folder / f"{name}.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            return path
        book = Workbook()
        book.remove(book.active)
        for title, rows in (content if isinstance(content, dict) else {"Plan": content}).items():
            sheet = book.create_sheet(title)
            for number, row in enumerate(rows, 1):
                for column, value in enumerate(row, 1):
                    value, shown_as = value if isinstance(value, tuple) else (value, None)
                    cell = sheet.cell(number, column, value)
                    cell.number_format = shown_as or cell.number_format
        book.save(self.folder / f"{name}.xlsx")
        return self.folder / f"{name}.xlsx"

    def load(self, content, **options):
        return load_any(self.save(content), **options)

    def refusal(self, content, **options):
        """The errors with their hints."""
        with pytest.raises(InputError) as error:
            self.load(content, **options)
        return "\n".join(f"{each} ({each.hint})" for each in error.value.diagnostics)

    @staticmethod
    def seconds(line):
        return {each.name: each.time / line.ticks_per_second for each in line.operations}

    @staticmethod
    def arcs(line):
        names = [each.name for each in line.operations]
        return {(names[a], names[b]) for before, after, _ in line.precedences for a in before for b in after}

    @staticmethod
    def said(line, severity="warning"):
        return "\n".join(each.message for each in line.warnings if each.severity == severity)


@pytest.fixture
def tables(tmp_path):
    return Tables(tmp_path)
