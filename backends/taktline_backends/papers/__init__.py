"""A package for each paper. Its `__init__` has the paper's scope and lists its methods, and imports no solver."""

from taktline_backends.papers import borisovsky, bratcu, dolgui, essafi, kovalev

MIP_METHODS = (essafi.PLACES, kovalev.TWO_STAGE, kovalev.BISECT, dolgui.BLOCKS, borisovsky.PARTITION)
SEARCHES = (dolgui.GRAPH, dolgui.DECOMPOSE, bratcu.BRANCH, bratcu.DEEP_BRANCH)
HEURISTICS = (*kovalev.HEURISTICS, *borisovsky.HEURISTICS)
