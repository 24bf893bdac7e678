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

// Whether taking the operation out of any station, in which nothing precedes it or nothing follows it, leaves that
// station's load no larger.
inline bool is_removable(const Model& model, int operation) {
    if (!model.has_setups()) return true;
    if (model.crew) return false;
    const Amount time = model.time[operation];
    for (int a = 0; a < model.count; ++a) {
        if (a == operation || has(model.conflicts[operation], a)) continue;
        const bool may_lead = may_follow(model, a, operation), may_end = !has(model.before[operation], a);
        const Amount into = model.setup(a, operation) + time, back_into = model.return_setup(a, operation) + time;
        for (int b = 0; b < model.count; ++b) {
            if (b == operation || has(model.conflicts[operation], b)) continue;
            const Amount onward = model.setup(operation, b), back = model.return_setup(a, b);
            // It stands between a and b; or first, before b, with a last; or last, after a, with b first.
            const bool is_inner = has(model.before[operation], a) && has(model.after[operation], b);
            if (may_lead && a != b && model.setup(a, b) > into + onward && !is_inner && may_follow(model, operation, b))
                return false;
            if (may_end && back > back_into + onward && may_follow(model, operation, b)) return false;
            if (may_lead && back > into + model.return_setup(operation, b) && !has(model.after[operation], b))
                return false;
        }
    }
    return true;
}

}  // namespace taktline
