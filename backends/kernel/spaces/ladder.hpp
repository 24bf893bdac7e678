// Activation in simultaneous stations, from coarse to fine. The first rung searches only the most critical operations;
// each next one takes in a few more, runs from the other end of the line, and has the one before as its bound.
// A rung with no design below the cutoff is already a proof.
#pragma once

#include <memory>

#include "core/engine.hpp"

namespace taktline {

bool suits_ladder(const Model& model);
std::unique_ptr<Engine> make_ladder(const Model& model, std::uint64_t seed);

}  // namespace taktline
