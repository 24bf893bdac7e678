// The state spaces. The general one takes every line; each other takes one kind, and is much faster on it.
#pragma once

#include <memory>

#include "bounds/suffix_table.hpp"
#include "core/space.hpp"

namespace taktline {

// One step at a time, with every rule.
std::unique_ptr<Space> make_step_space(const Model& model);

// One station at a time, for operations in sequence with no setups and no crews.
bool is_packing_line(const Model& model);
std::unique_ptr<Space> make_packing_space(const Model& model);

// One station at a time, for operations in simultaneous stations.
bool is_wave_line(const Model& model);
std::unique_ptr<Space> make_wave_space(const Model& model);
// The same, bounded by `known` if given. With `learnt`, it fills that table in place of reporting designs.
std::unique_ptr<Space> make_rung_space(const Model& model, SuffixTable* known, SuffixTable* learnt);

// One station at a time, for a line that `is_block_line`.
std::unique_ptr<Space> make_block_space(const Model& model);

// One unit at a time, for equipment in sequence with nothing but times and precedence.
bool is_unit_line(const Model& model);
std::unique_ptr<Space> make_unit_space(const Model& model);

}  // namespace taktline
