"""Templates, features, `use` and the standard library."""

import re

import pytest

from language.reading import ABC, LIBRARIES, arcs, errors, names, seconds
from taktline_compiler.frontend import line_from_text, load_line


def test_parameters_stand_for_times_numbers_values_and_operations():
    line = line_from_text("""
        feature x = hole(face = top, after = mill, drill = 1.5 min, at = 2)
        operation mill time 1
        template hole(face, after, at, drill = 6 s, tap = drill, minutes = 2)
            operation drill time drill size at with face = face, tool = "drill"
            operation tap time tap
            operation wash time minutes min
            after precedes drill precedes tap
            drill at station at
        end
    """)
    assert [(each.name, each.time) for each in line.operations] == [
        ("x.drill", 90),
        ("x.tap", 90),
        ("x.wash", 120),
        ("mill", 1),
    ]
    assert (line.operations[0].attributes, line.operations[0].size) == ({"face": "top", "tool": "drill"}, 2)
    assert (arcs(line), line.pins[0][:3]) == ({("mill", "x.drill"), ("x.drill", "x.tap")}, ((0,), 2, 2))


def test_an_argument_names_what_the_caller_sees():
    line = line_from_text("""
        template inner(after)
            operation cut
            after precedes cut
        end
        template outer(other)
            operation cut
            feature deep = inner(after = cut)
            other.cut precedes cut
        end
        operation cut
        feature 10 = inner(after = cut)
        feature "my part" = outer(other = 10)
        operation last
        "my part".deep precedes last
    """)
    assert arcs(line) == {
        ("cut", "10.cut"),
        ("10.cut", "my part.cut"),
        ("my part.cut", "my part.deep.cut"),
        ("my part.deep.cut", "last"),
    }


def test_a_template_inside_a_template_sees_its_parameters_and_names():
    line = line_from_text("""
        template outer(
            t,  # seconds
        )
            operation first
            feature p, q = inner
            template inner
                operation cut time t
                first precedes cut
            end
        end
        feature x = outer(t = 7)
    """)
    assert arcs(line) == {("x.first", "x.p.cut"), ("x.first", "x.q.cut")}
    assert line.operations[1].time == 7
    assert [span.line for span in line.operations[1].origin.used_at] == [6, 12]


def test_features_add_to_positions_and_parts_and_share_setup_rules():
    line = line_from_text("""
        template t(side)
            operation cut with tool = side
            position side reaches cut
            part heavy activation 2 needs cut
            setup 3 when tool changes
            max stations 4
        end
        feature x, y = t(side = left)
        feature z = t(side = right)
        position right reaches x
    """)
    assert [(each.name, each.operations) for each in line.positions] == [("left", (0, 1)), ("right", (2, 0))]
    assert (line.parts[0][:3], line.setup(0, 2), line.warnings) == (("heavy", 2, (0, 1, 2)), 3, ())


def test_blocks_and_groups_belong_to_their_feature():
    line = line_from_text("""
        template t()
            operation p
            operation q
            group both = p, q
            block head does both
        end
        feature x, y = t()
        x.head excludes y.head
    """)
    assert [(tool.name, list(tool.times)) for tool in line.tools] == [("x.head", [0, 1]), ("y.head", [2, 3])]
    assert line.block_exclusions[0][:2] == ((0,), (1,))


def test_each_file_is_read_once_relative_to_its_user_even_in_a_cycle(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "main.line").write_text('use "lib/a.line"\nuse "lib\\b.line"\nline "Main"\noperation m\nuse std.holes')
    (tmp_path / "lib/a.line").write_text('line "A"\nuse "b.line"\noperation a\nuse std.holes')
    (tmp_path / "lib/b.line").write_text('use "../main.line"\nuse "./a.line"\nuse "b.line"\noperation b')
    line = load_line(tmp_path / "main.line")
    assert (line.title, names(line)) == ("Main", ["b", "a", "m"])


def test_an_error_in_a_used_file_is_placed_there(tmp_path):
    (tmp_path / "lib.line").write_text("\noperation d time x")
    (error,) = errors(ABC + 'use "lib.line"', tmp_path / "main.line")
    assert error.span[:3] == (str(tmp_path / "lib.line"), 2, 18)


@pytest.mark.parametrize("order", [1, -1])
def test_the_users_template_hides_a_standard_one(order):
    parts = ["use std.milling", "template slot()\noperation own\nend", "feature x = slot()"]
    assert names(line_from_text("\n".join(parts[::order]))) == ["x.own"]


@pytest.mark.parametrize(
    "library", [path for path in LIBRARIES if path.stem in ("holes", "milling")], ids=lambda path: path.stem
)
def test_every_machined_feature_needs_only_a_face(library):
    text = library.read_text()
    assert "illustrative" in text
    for template in re.findall(r"^template (\w+)", text, re.MULTILINE):
        line = line_from_text(f"use std.{library.stem}\nfeature x = {template}(face = top)\ntakt 99")
        assert all(each.attributes["face"] == "top" and each.attributes["tool"] for each in line.operations)
        assert len(arcs(line)) == len(line.operations) - 1


@pytest.mark.parametrize(
    ("feature", "expected"),
    [("machining_centre(tool_change = 3)", 5.5), ("tool_change()", 4), ("face_change(time = 1)", 1)],
)
def test_standard_setups(feature, expected):
    operations = "operation a with tool = x, face = top\noperation b with tool = y, face = left"
    line = line_from_text(f"use std.cnc\nfeature m = {feature}\n{operations}")
    assert seconds(line, line.setup(0, 1)) == seconds(line, line.return_setup(1, 0)) == expected


@pytest.mark.parametrize(("library", "key"), [("sewing", "machine"), ("assembly", "tool")])
def test_every_manual_feature_needs_no_argument(library, key):
    text = LIBRARIES[0].with_name(f"{library}.line").read_text()
    assert "illustrative" in text
    for template in re.findall(r"^template (\w+)", text, re.MULTILINE):
        line = line_from_text(f"use std.{library}\nfeature x = {template}\ntakt 99")
        assert key in {key for operation in line.operations for key in operation.attributes}
        assert len(arcs(line)) + len(line.waits) == len(line.operations) - 1


def test_a_magazine_limits_the_tools_of_a_station():
    line = line_from_text("use std.cnc\nfeature m = magazine(places = 12)\noperation a with tool = d8")
    assert line.max_different[0][:2] == ("tool", 12)
