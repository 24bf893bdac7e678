"""Models, attributes, fixed stations, sides, deviations and resources, and the statements that `import` writes."""

import pytest

from taktline.cli import run
from taktline.importers import load_any

TASKS = "Task,Time (s),Pred\na,20,\nb,30,a\nc,40,a\n"


def meaning(line):
    """All that a table can say, in seconds and without origins."""

    def seconds(times):
        return {task: time and time / line.ticks_per_second for task, time in times.items()}

    return (
        [(each.name, each.time / line.ticks_per_second, each.description, each.attributes) for each in line.operations],
        [each[:-1] for rules in (line.pins, line.station_lists, line.sides, line.parts) for each in rules],
        [(each.part, seconds(each.times)) for each in line.part_times],
        [(r.name, r.cost / line.units_per_money, r.most, r.speed, seconds(r.does)) for r in line.resources],
        (
            line.shares,
            line.reliability,
            line.goals,
            line.time_unit,
            line.takt and line.takt.ticks / line.ticks_per_second,
        ),
    )


@pytest.fixture
def imported(tables, tmp_path):
    """The statements, which must mean what the table does."""

    def statements(content, name=None, **options):
        table, output = tables.save(content), tmp_path / "out.line"
        table = table.rename(tmp_path / name) if name else table
        flags = [word for key, value in options.items() for word in (f"--{key}", str(value))]
        assert run(["import", str(table), *flags, "-o", str(output)]) == 0
        assert meaning(load_any(output)) == meaning(load_any(table, **options))
        return " ".join(output.read_text().split())

    return statements


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("Task,Base,Sport\na,20,25\nb,-,30\n", "models=Base:60,Sport:40"),
        ("Task,Time Base (60%),Time Sport (40%)\na,20,25\nb,0,30\n", "models=2,3"),
        ("Task,Base (s),Sport (s)\nMix,60%,40%\na,20,25\nb,,30\n", "models=Base,Sport"),
        ("Task,a,b,Share\nBase,20,,60\nSport,25,30,40\n", "models=Base,Sport"),
        ("Task,Time,Base,Sport\na,25,20,x\nb,30,,x\nDemand,,60,40\n", "models=Base,Sport"),
    ],
)
def test_a_time_column_for_each_model(imported, content, columns):
    text = imported(content, columns=columns)
    assert "operation a time 25 s operation b time 30 s" in text
    assert "part Base share 60 needs a in 20 s part Sport share 40 needs a, b" in text


def test_ones_beside_a_time_are_ticks(imported):
    text = imported("Task,Time,M,S\na,20,1,1\nb,30,0,1\n", columns="models=M,S")
    assert "part M needs a part S needs a, b" in text


@pytest.mark.parametrize(
    ("columns", "expected"),
    [("models=A:1,B", "only some models have a share"), ("models=A:0,B:1", "no share"), ("models=A,C", "no task")],
)
def test_faults_of_models(tables, columns, expected):
    assert expected in tables.refusal("Task,A,B,C\na,1,2,-\n", columns=columns)


def test_attributes_fixed_stations_and_deviations(imported):
    table = "Task;Time (s);Std dev;Work zone;Strain (kJ);Fixed\n"
    table += "a;30;3;Front left;2,5;WS 2\nb;20;10%;-;;1, 3, 5-7, 4\nc;5;;top;1;\n"
    text = imported(table, columns="with=Work zone,Strain,fixed=Fixed")
    assert 'operation a time 30 s deviation 3 s with work_zone = "Front left", strain = 2.5' in text
    assert "operation b time 20 s deviation 2 s operation c time 5 s with" in text
    assert "a at station 2 b at station 1, 3..7" in text


@pytest.mark.parametrize("cell", ["not 3", "1.3", "0..2", "5-3", "<4", "Press"])
def test_what_is_no_list_of_stations_is_refused(tables, cell):
    assert "not a list of stations" in tables.refusal(f"Task;Time;Fixed\na;1;{cell}\n", columns="fixed=3")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Side", "L R E"),
        ("Seite", "links rechts egal"),
        ("L/R/E", "Left right -"),
        ("Lado", "E D -"),
        ("方位", "左 右 任意"),
    ],
)
def test_a_column_of_sides(imported, header, cells):
    text = imported(
        f"Task,Time,{header}\n" + "".join(f"{n},5,{c}\n" for n, c in zip("abc", cells.split(), strict=True))
    )
    assert "minimize workers then stations" in text and "side left reaches a, c side right reaches b, c" in text


def test_sides_that_are_faces_are_not_used_unless_asked(tables):
    table = "Task,Time,Side\na,5,left\nb,5,top\n"
    line = tables.load(table)
    assert not line.sides and "`Side` (column 3) is not used" in tables.said(line)
    assert "Side" not in tables.said(tables.load(table, columns="side=none"))
    assert "`top` is not a side" in tables.refusal(table, columns="side=3")


def test_task_directions_of_an_alb_file(imported):
    text = "<cycle time>\n9\n<task times>\n1 4\n2 3\n3 1\n<task directions>\n1 L\n2 E\n3 R\n<end>\n"
    assert "side left reaches 1, 2 side right reaches 2, 3" in imported(text, "a.alb")


def test_minutes_stay_minutes(imported, tables):
    table = "Demand,480 per 7 h\nNo,Description,SAM,SD\n1,Hem,0.45,0.05\n"
    assert 'demand 480 per 420 min minimize stations operation 1 "Hem" time 0.45 min deviation 0.05 min' in imported(
        table
    )
    assert tables.load(table).time_unit == "min"


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        ("Operator,Ana,Ben\na,x,\nb,✓,1\nc,0,yes\n", "resource Ana count 1 does a, b resource Ben count 1 does b, c"),
        (
            "Worker,a,b,c\nAna,18,33,Inf\nBen,-,30,45\n",
            "Ana count 1 does a in 18 s, b in 33 s resource Ben count 1 does b in 30 s, c in 45 s",
        ),
        (
            "Skill matrix\nTask,Ana,Ben\na,80%,100%\nb,80%,120%\nc,,50%\n",
            "Ana count 1 speed 80% does a, b resource Ben count 1 does a, b in 25 s, c in 80 s",
        ),
        (
            "Task,Old,New\nCost,0,380000\nCount,2,\na,x,x\nb,x,x\nc,,x\n",
            "resource Old count 2 does a, b resource New cost 380000 does a, b, c",
        ),
        ("Machine (min),M1\na,0.5\nb,1\nc,2\n", "resource M1 does a in 30 s, b in 60 s, c in 120 s"),
    ],
    ids=["ticks", "times across", "percentages", "costs and counts", "a unit"],
)
def test_a_matrix_of_resources(imported, tables, matrix, expected):
    assert expected in imported(TASKS, resources=tables.save(matrix, "matrix"))


def test_a_matrix_on_a_sheet_is_offered_and_then_read(imported, tables):
    book = {
        "Plan": [["Task", "Time"], [1, 20], [2, 30]],
        "Skills": [["Task", "Ana", "Ben"], [1, (0.8, "0%"), None], [2, None, (1, "0%")]],
    }
    assert "--resources Skills" in tables.load(book).warnings[-1].hint
    assert "Ana count 1 speed 80% does 1 resource Ben count 1 does 2" in imported(book, resources="Skills")


@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        ("Task,Ana,Ben\na,3,1\nb,2,4\nc,1,1\n", "skills=ticks"),
        ("Task,Ana,Ben\na,80,100\nb,90,110\nc,100,75\n", "skills=percent"),
        ("Task,Ana\na,x\nb,x\nc,x\nd,x\n", "there is no task `d`"),
        ("Task,Ana\na,x\nb,x\nc,soon\n", "`soon` is not a tick"),
        ("Task,Ana,Ana\na,x,\nb,x,\nc,,x\n", "the same name"),
        ("Qq,Ww\nx,y\n", "not a matrix of these tasks"),
    ],
)
def test_faults_of_a_matrix_of_resources(tables, matrix, expected):
    assert expected in tables.refusal(TASKS, resources=tables.save(matrix, "matrix"))


def test_resources_of_no_stated_kind_are_doubted(tables):
    matrix = tables.save("Task,Ana\na,x\nb,x\nc,x\n", "matrix")
    assert "any number may be used" in tables.said(tables.load(TASKS, resources=matrix))
    line = tables.load(TASKS, resources=matrix, columns="resources=people")
    assert (line.resources[0].most, tables.said(line)) == (1, "")
