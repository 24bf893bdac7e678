// Which operations can follow one another directly in a sequential station.
#pragma once

#include "core/model.hpp"

namespace taktline {

// With several part types, one that a type does not need may lie between two neighbours of that type.
inline bool may_follow(const Model& model, int source, int target) {
    return source != target && !has(model.conflicts[target], source) && !has(model.after[target], source) &&
           (model.part_count > 1 || !intersects(model.after[source], model.before[target], model.words));
}

// As a station's last and first operation.
inline bool may_return(const Model& model, int last, int first) {
    if (has(model.conflicts[first], last) || has(model.before[first], last)) return false;
    if (model.part_count > 1 || !has(model.after[first], last)) return true;
    Amount work = model.time[first] + model.time[last];
    for (int w = 0; w < model.words && work <= model.rooms.capacity.back(); ++w)
        for_each_bit(model.after[first][w] & model.before[last][w], [&](int bit) { work += model.time[w * 64 + bit]; });
    return work <= model.rooms.capacity.back();
}

}  // namespace taktline
