// Blocks in simultaneous stations, chosen first and put into stations afterwards. Where precedence is sparse, the
// choices are far fewer than the part states. For each number of stations it branches on the block that does an
// operation, below a target price that rises until it meets the cutoff.
#pragma once

#include <memory>

#include "core/engine.hpp"

namespace taktline {

bool suits_cover_search(const Model& model);
std::unique_ptr<Engine> make_cover_search(Model model);

}  // namespace taktline
