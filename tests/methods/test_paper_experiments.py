"""The rerun of the papers' experiments."""

from benchmarks.papers import borisovsky, bratcu, kovalev
from benchmarks.papers.__main__ import page
from benchmarks.papers.trials import Scale, Trial, percent


def test_a_section_sets_our_figures_under_the_published_ones():
    *_, published, ours = list(bratcu.section(Scale(series=1)))[-1].splitlines()
    assert published.startswith("| 20 | published | 0%, 1.214 s |")
    assert ours.startswith("|  | ours | 0.0%, ")  # `branch` has the least cost


def test_runs_with_no_design_are_counted_and_not_averaged():
    assert percent([2.0, None, 4.0]) == "3.0% (1 with no design)"


def test_each_stage_gets_its_own_time():
    both, neither = Trial((3, 9), (3, 9), 5.0, (1.0, 5.0)), Trial((4, 9), (3, 0), 7.0, ())
    assert kovalev._stage([both, neither], 0) == "1/2, 4.000 s"
    assert kovalev._stage([both, neither], 1) == "1/2, 4.000 s"
    assert kovalev._stage([neither], 1) == "0/1"


def test_a_rerun_of_one_paper_keeps_the_other_sections(monkeypatch):
    monkeypatch.setattr(borisovsky, "section", lambda scale: ["## Borisovsky et al.", "fresh"])
    earlier = (
        "# Title\n\n## Dolgui et al.\n\n### Table\n\nkept\n\n## Borisovsky et al.\n\nstale\n\n## Bratcu: x\n\nalso\n"
    )
    written = page(["borisovsky"], Scale(), "", earlier)
    assert "## Dolgui et al.\n\n### Table\n\nkept\n\n## Borisovsky et al.\n\nMeasured by" in written
    assert written.endswith("fresh\n\n## Bratcu: x\n\nalso\n")
