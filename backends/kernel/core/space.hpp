// A state space: how one kind of line grows from nothing to a design.
#pragma once

#include <random>
#include <vector>

#include "core/control.hpp"
#include "core/node_store.hpp"

namespace taktline {

class Pass;
using Random = std::mt19937_64;

// From 0 up to 1. The standard's distributions differ between libraries, and runs must be repeatable.
inline double random_share(Random& random) {
    return static_cast<double>(random() >> 11) * 0x1p-53;
}

class Space {
public:
    virtual ~Space() = default;

    // The root is the state of all zeros.
    virtual Layout layout() const = 0;
    // Called before each pass: a wider one is worth dearer bounds, and each may have a guide of its own.
    // Returns a lower bound on the price of every design.
    virtual Amount prepare(std::size_t width, Random& random, const Control& control) = 0;
    virtual void begin_layer() {}
    // Gives the pass the children of a state, of which at least one leads to its cheapest completion.
    virtual void expand(const Word* state, Pass& pass) = 0;
    // The path runs from the root to a finished state.
    virtual Design decode(const std::vector<const Word*>& path) const = 0;
    // Whether paths of different lengths can reach the same key.
    virtual bool revisits_states() const { return true; }
    // Whether a state also dominates those with a subset of its finished operations, and the same rest of the key.
    virtual bool supersets_dominate() const { return false; }
};

}  // namespace taktline
