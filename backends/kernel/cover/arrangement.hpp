// Puts a complete choice of blocks into the fewest stations.
#pragma once

#include "core/engine.hpp"
#include "cover/selection.hpp"

namespace taktline {

// Reports a design if one is priced below the cutoff. The outcome's bound holds for the designs of these blocks.
Outcome arrange(const Catalogue& catalogue, const Selection& selection, std::size_t memory_bytes, Control& control);

}  // namespace taktline
