// The search for lines whose price counts the operations that leave their old station.
#pragma once

#include <memory>

#include "core/engine.hpp"

namespace taktline {

bool is_rebalancing_line(const Model& model);
std::unique_ptr<Engine> make_rebalancer(const Model& model, bool backward, std::uint64_t seed);

}  // namespace taktline
