"""The range-reduction passes: pure functions from a problem to a tighter one."""

from __future__ import annotations

from taktline_compiler.passes.bounds import bound_goals
from taktline_compiler.passes.ceilings import apply_ceilings
from taktline_compiler.passes.declaring import Pass
from taktline_compiler.passes.exclusions import drop_redundant_exclusions, imply_exclusions
from taktline_compiler.passes.precedence import reduce_precedence
from taktline_compiler.passes.ranges import narrow_ranges
from taktline_compiler.passes.same_station import check_fit, merge_same_station
from taktline_compiler.passes.setups import bound_setups
from taktline_compiler.passes.tools import drop_dominated_tools, drop_unusable_tools

__all__ = ["PASSES", "Pass"]

PASSES: tuple[Pass, ...] = (
    apply_ceilings,
    reduce_precedence,
    merge_same_station,
    check_fit,
    imply_exclusions,
    drop_redundant_exclusions,
    drop_unusable_tools,
    drop_dominated_tools,
    bound_setups,
    narrow_ranges,
    bound_goals,
)
