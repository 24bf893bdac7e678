// Chooses the engines for a model.
#pragma once

#include <memory>

#include "core/engine.hpp"

namespace taktline {

enum class Strategy { forward, backward, cover, ladder };

// The strategies that can each solve the model alone.
std::vector<Strategy> strategies_for(const Model& model);

// Whether a faster space than the general one applies.
bool has_own_space(const Model& model);

// With `general`, the search goes step by step even where a faster space applies.
std::unique_ptr<Engine> make_engine(const Model& model, Strategy strategy, std::uint64_t seed, bool general);

}  // namespace taktline
