"""Input at a limit is taken, and input beyond it is refused."""

import pytest

from language.reading import ABC, ROOT, errors
from taktline_compiler.frontend import line_from_text, load_line
from taktline_dsl import limits
from taktline_dsl.diagnostics import InputError


def rows(pattern, count):
    return "".join(pattern.format(n=n, next=n + 1) + "\n" for n in range(count))


def nested_features(depth, names="x"):
    chain = rows(f"template t{{n}}()\nfeature {names} = t{{next}}()\nend", depth - 1)
    return f"{ABC}{chain}template t{depth - 1}()\nend\nfeature x = t0()"


def nested_groups(depth, step):
    return ABC + "\n".join([*rows("group g{n} = g{next}", depth - 1).split("\n"), f"group g{depth - 1} = a"][::step])


def priced_values(count):
    pairs = [f"k{n % 100} = {n}" for n in range(count)]
    operations = "".join(f"operation {n} with {', '.join(pairs[n : n + 100])}\n" for n in range(0, count, 100))
    return operations + rows("cost 1 per k{n}", 100)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (lambda n: rows("operation {n}", n), limits.MAX_OPERATIONS),
        (lambda n: ABC + rows("part {n} needs a", n), limits.MAX_PARTS),
        (lambda n: ABC + rows("position {n} reaches a", n), limits.MAX_POSITIONS),
        (lambda n: ABC + rows("setup {n} when face changes", n), limits.MAX_SETUP_RULES),
        (lambda n: ABC + "template t\n" * n + "end\n" * n, limits.MAX_NESTING),
        (nested_features, limits.MAX_NESTING),
        (lambda n: nested_groups(n, 1), limits.MAX_NESTING),
        (lambda n: nested_groups(n, -1), limits.MAX_NESTING),
        (lambda n: f"operation {'x' * n}", limits.MAX_NAME_LENGTH),
        (lambda n: f"operation a time {n}", limits.MAX_TICKS),
        (lambda n: f"{ABC}takt {n}", limits.MAX_TICKS),
        (lambda n: f"{ABC}demand {n} per 1 s", limits.MAX_TAKT_DENOMINATOR),
        (lambda n: f"{ABC}machine cost {n}", limits.MAX_MONEY_UNITS),
        (lambda n: f"operation a size {n}", limits.MAX_COUNT),
        (lambda n: f"{ABC}max machines per station {n}", limits.MAX_MACHINES_PER_STATION),
        (lambda n: f"{ABC}max workers per station {n}", limits.MAX_WORKERS_PER_STATION),
        (lambda n: ABC + rows("side {n} reaches a", n), limits.MAX_SIDES),
        (lambda n: ABC + rows("resource {n}", n), limits.MAX_RESOURCES),
        (lambda n: rows("operation {n} with k{n} = 1\nmax total k{n} per station 1", n), limits.MAX_KEY_LIMITS),
        (lambda n: f"operation a with k = {n}\nmax total k per station 1", limits.MAX_TOTAL_UNITS),
        (lambda n: f"{ABC}handling time {n}", limits.MAX_TICKS),
        (lambda n: f"{ABC}resource r cost {n}", limits.MAX_MONEY_UNITS),
        (lambda n: f"operation a time 1\nresource r speed {n}00%", limits.MAX_WEIGHTED_TICKS),
        (priced_values, limits.MAX_VALUES),
    ],
)
def test_boundary(text, limit):
    assert line_from_text(text(limit)).operations
    (error,) = errors(text(limit + 1))
    assert "limit" in error.message or "too fine" in error.message


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (lambda: nested_features(30, "x, y"), "more features"),
        (
            lambda: nested_features(30, "x, y").replace(
                "t29()\nend\nfeature x = t0", "t29()\noperation o\nend\nfeature x = t0"
            ),
            "more operations",
        ),
        (
            lambda: "template p()\nfeature x = q()\nend\ntemplate q()\nfeature x = p()\nend\nfeature x = p()",
            "p -> q -> p",
        ),
        (
            lambda: rows("operation {n} with k = v", 3000) + "setup from all with k = v to all with k = v in 1",
            "more items",
        ),
        (lambda: ABC + "same station a" + ", a" * 60_000, "in one statement"),
        (lambda: "operation a time 0." + "1" * 30, "too fine"),
        (lambda: "operation a time " + "9" * 900, "too large"),
    ],
)
def test_what_would_blow_up(text, said):
    assert said in errors(text())[0].message


def test_groups_that_double_do_not_multiply_out():
    text = ABC + rows("group g{n} = g{next}, g{next}", 30) + "group g30 = a, b\nsame station g0"
    assert line_from_text(text).same_station[0].items == (0, 1)


def test_a_number_too_fine_is_blamed_on_the_finest():
    (error,) = errors("operation a time 1 h\noperation b time 0.333333333333\noperation c time 0.5")
    assert (error.span.line, error.notes[0][0].line) == (2, 1)


def test_file_size(tmp_path):
    with open(tmp_path / "big.line", "wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        load_line(tmp_path / "big.line")


def test_depth_of_use(tmp_path):
    for n in range(limits.MAX_NESTING + 1):
        (tmp_path / f"{n}.line").write_text(f'use "{n + 1}.line"')
    (tmp_path / f"{limits.MAX_NESTING + 1}.line").write_text(ABC)
    assert load_line(tmp_path / "1.line").operations
    with pytest.raises(InputError, match="nested deeper"):
        load_line(tmp_path / "0.line")


def test_the_manual_states_every_limit():
    manual = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    for name, value in vars(limits).items():
        if name.startswith("MAX_"):
            assert any(form in manual for form in (f"{value:,}", f"{value >> 20} MB")), name
