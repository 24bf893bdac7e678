// The state spaces. The general one takes every line; each other takes one kind, and is much faster on it.
#pragma once

#include <memory>

#include "core/space.hpp"

namespace taktline {

// One step at a time, with every rule.
std::unique_ptr<Space> make_step_space(const Model& model);

// One station at a time, for operations in sequence with nothing but times and precedence.
bool is_packing_line(const Model& model);
std::unique_ptr<Space> make_packing_space(const Model& model);

}  // namespace taktline
