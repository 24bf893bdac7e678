import io
import random
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook

from taktline.importers import load_any, read_task_list
from taktline.importers.line_text import line_text
from taktline.importers.stations import station_numbers
from taktline.importers.task_list import to_line
from taktline_compiler.frontend import line_from_text
from taktline_dsl.diagnostics import InputError
from taktline_dsl.limits import MAX_FILE_BYTES, MAX_OPERATIONS
from taktline_dsl.rendering import render

FIXTURES = Path(__file__).parent / "tables"
SHEET = "xl/worksheets/sheet1.xml"
SAMPLES = {path.name: path.read_bytes() for path in sorted(FIXTURES.iterdir()) if path.name[0] != "."} | {
    "a.alb": b"<number of tasks>\n3\n<cycle time>\n9\n<task times>\n1 4\n2 3\n3 5\n<precedence relations>\n1,2\n"
    b"<setup times forward>\n1,2:1\n<setup times backward>\n2,1:2\n<end>\n",
    "a.IN2": b"3\n4\n5\n6\n1,2\n2,3\n-1,-1\n",
    "matrix.csv": b"from/to,1,2,3\n1,0,2,1.5\n2,3,0,0\n3,0,1,0\n",
}
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\n\r\t \"',;|.:-#<>()[]0159e\xe4\xff"),
    *(text.encode() for text in ("9" * 40, "1e99", "Total", "time", "\n\n", "-1,-1", "\u2013", "²", "٣", "1:30", "# ")),
]


def repacked(data, part, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return packed.getvalue()


def mutated(rng, data):
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        piece = rng.choice([rng.choice(SPLINTERS), rng.choice(SPLINTERS), b"", data[other : other + 30]])
        data = data[:at] + piece + data[at + rng.choice([0, 0, 1, 1, 5, 60]) :]
    return data


def with_other_cells(rng, data):
    book, packed = load_workbook(io.BytesIO(data)), io.BytesIO()
    for _ in range(rng.randint(1, 4)):
        cell = rng.choice(book.worksheets).cell(rng.randint(1, 14), rng.randint(1, 5))
        cell.value = rng.choice(
            [None, -1, 0, 4.1, 1e300, 1e-300, True, "=A1", "#REF!", "Total", "To", "Time", "1,2", " "]
        )
        cell.number_format = rng.choice(["General", "General", "h:mm", "[h]:mm:ss", "d.m.yy"])
    book.save(packed)
    return packed.getvalue()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file_gives_a_line_or_a_diagnostic(tables, tmp_path, name, rounds=30):
    rng, path, data = random.Random(name), tmp_path / name, SAMPLES[name]
    for _ in range(rounds):
        if name.endswith(".xlsx") and rng.random() < 0.5:
            path.write_bytes(with_other_cells(rng, data))
        elif name.endswith(".xlsx") and rng.random() < 0.7:
            path.write_bytes(repacked(data, SHEET, lambda xml: mutated(rng, xml)))
        else:
            path.write_bytes(mutated(rng, data))
        columns = None if name[:2] == "a." else rng.choice([None, None, "name=1,time=2,predecessors=3", "from=1,to=2"])
        try:
            if name == "matrix.csv":
                source = read_task_list(FIXTURES / "clean.csv", setups=path)
            else:
                source = read_task_list(path, columns=columns)
            line = to_line(source)
        except InputError as error:
            assert render(error.diagnostics).startswith(f"{path}:")
        else:
            station_numbers(source)
            again = line_from_text(line_text(source, line))
            assert (tables.seconds(again), tables.arcs(again)) == (tables.seconds(line), tables.arcs(line))


def chain(count):
    return "Task,Time,Pred\n" + "".join(f"{task},1,{task - 1}\n" for task in range(1, count + 1))


def test_the_number_of_tasks_is_limited(tables):
    assert len(tables.load(chain(MAX_OPERATIONS)).precedences) == MAX_OPERATIONS - 1
    assert "5002:1: error: there are more operations than the limit of 5,000" in tables.refusal(chain(5001))
    assert "more operations than the limit" in tables.refusal(chain(100_000))


def test_lists_that_multiply_out_are_refused_before_they_are_read(tables):
    rows = "".join(f"{task};1;{'1,' * 2000}\n" for task in range(2, 2500))
    assert "more arcs than the limit of 4,000,000" in tables.refusal(f"Task;Time;Pred\n1;1;\n{rows}")


def test_a_workbook_is_limited_by_its_unpacked_size(tables):
    data = repacked(SAMPLES["title-block.xlsx"], SHEET, lambda xml: xml + b" " * MAX_FILE_BYTES)
    assert len(data) < 100_000
    assert "unpacks to more than the limit of 50 MB" in tables.refusal(data)


def test_a_stray_cell_in_the_far_corner_is_harmless_but_endless_space_is_refused(tables):
    def with_rows(*numbers):
        rows = "".join(f'<row r="{number}"><c r="XFD{number}"><v>1</v></c></row>' for number in numbers).encode()
        data = SAMPLES["list-saved-as-number.xlsx"]
        return repacked(data, SHEET, lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))

    assert len(tables.load(with_rows(1_048_576)).operations) == 12
    assert "counting empty ones" in tables.refusal(with_rows(*range(100, 3000)))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (b'table:visibility="collapse"', b'table:number-rows-repeated="2000000000"', "operations than the limit"),
        (b'table:number-rows-spanned="2"', b'table:number-columns-repeated="2000000000"', "damaged"),
        (b"</office:body>", b"<a/>" * 2_000_000 + b"</office:body>", "more tags"),
        (b"<office:document-content", b'<!DOCTYPE a [<!ENTITY a "a">]><office:document-content', "damaged"),
    ],
    ids=["rows", "columns", "tags", "entities"],
)
def test_an_ods_workbook_is_limited(tables, old, new, expected):
    data = (FIXTURES.parent / "faults" / "lamp.ods").read_bytes()
    assert expected in tables.refusal(repacked(data, "content.xml", lambda xml: xml.replace(old, new)))


def test_entities_in_a_workbook_are_not_expanded(tables):
    declaration = b'<!DOCTYPE worksheet [<!ENTITY a "aaaaaaaaaa">]><worksheet'
    data = repacked(SAMPLES["title-block.xlsx"], SHEET, lambda xml: xml.replace(b"<worksheet", declaration))
    assert "damaged" in tables.refusal(data)


@pytest.mark.parametrize(
    ("name", "data", "expected"),
    [
        ("a.xls", b"\xd0\xcf\x11\xe0", "save it as .xlsx or .csv"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0", "with a password"),
        ("a.xlsx", b"Task,Time", "not an XLSX workbook"),
        ("a.csv", b"," * 300_000, "characters in this line"),
        ("a.csv", b"\n" * 2_000_000, "more lines than the limit"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_what_is_no_table_is_refused(tmp_path, name, data, expected):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError) as error:
        load_any(tmp_path / name)
    assert expected in render(error.value.diagnostics)
