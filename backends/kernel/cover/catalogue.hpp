// The blocks of a line of simultaneous stations, as sets.
#pragma once

#include "core/model.hpp"

namespace taktline {

// Whether the line has blocks in simultaneous stations, and no rule on a station beyond pairs, positions and a count.
bool is_block_line(const Model& model);

struct Catalogue {
    explicit Catalogue(const Model& model);

    const Model& model;
    int blocks, block_words;
    SetTable operations;  // per block
    SetTable doing;       // per operation, its blocks
    SetTable conflicts;   // per block, those that cannot share its station
    Bits usable;
};

}  // namespace taktline
