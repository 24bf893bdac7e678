"""Invented lines on which a plausible shortcut loses the optimum, and which random lines seldom are."""

from dataclasses import replace

from search.checks import check_engines, check_search
from taktline_backends.search import _kernel as kernel
from taktline_backends.search.translation import untimed_model, with_takt
from taktline_compiler.frontend import line_from_text
from taktline_compiler.line import Installed
from taktline_compiler.lowering import lower


def engine_for(text, strategy):
    problem = lower(line_from_text(text))
    model = with_takt(untimed_model(problem, {"stations": 1}), problem, problem.takt)
    return kernel.make_engine(model, strategy, 0, False)


def test_an_installed_block_beats_a_cheaper_one_that_must_be_bought():
    line = line_from_text("""takt 10
operation a time 1
operation b time 1
a precedes b
block owned cost 10 does a
block cheap cost 8 does a
block other cost 1 does b
""")
    line = replace(line, goals=("investment",), installed=Installed(1, 1, {}, {0: 1, 2: 1}, {}))
    check_search(line)
    check_engines(line)


def test_a_value_that_is_paid_for_beats_a_block_of_the_same_price():
    # The bounds count the saw once, so they leave the choice between a and b to dominance.
    line = line_from_text("""takt 10
operation a time 5 with tool = drill
operation b time 5
operation c time 5 with tool = drill
operation d time 5 with tool = saw
operation e time 5 with tool = saw
a, b precedes c
c precedes d, e
d excludes e
a excludes b
block first cost 1 does a
block second cost 21 does b
block third cost 1 does c
block fourth does d
block fifth does e
cost 20 per tool
cost 50 per tool = saw
minimize cost
""")
    check_engines(line)


def test_the_search_from_the_end_claims_nothing_above_an_earlier_cutoff():
    engine = engine_for("takt 10\noperation a time 6\noperation b time 6\nb at station 2", kernel.Strategy.backward)
    first = kernel.Control(60, lambda design: None)
    assert engine.run(64, 1 << 30, first).bound == first.cutoff == 2
    # A pass that is stopped before it starts is given no cutoff.
    second = kernel.Control(60, lambda design: None)
    second.stop()
    assert engine.run(64, 1 << 30, second).bound <= 2


def test_a_pass_ends_when_even_one_state_for_each_step_is_too_much_memory():
    # A state takes 128 kB here, and a design 500 of them.
    text = "takt 10\nmax workers per station 2\n"
    text += "".join(f"operation o{index} time 1\n" for index in range(500))
    text += "".join(f"o{index} precedes o{index + 1}\n" for index in range(499))
    text += "".join(f"part p{index} needs o{index}\n" for index in range(32))
    found = []
    outcome = engine_for(text, kernel.Strategy.forward).run(1, 1 << 20, kernel.Control(60, found.append))
    assert outcome.out_of_memory
    assert not found
    assert outcome.bound <= 47
