// Operations that can stand in for each other, such as the drillings of ten equal holes.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "core/model.hpp"

namespace taktline {

// Per operation, a number. Two ready operations with the same number are alike, and so is all that waits for them:
// exchanging them, each with the successors that are its alone, turns any completion into one of the same price.
inline std::vector<int> twin_numbers(const Model& model) {
    std::map<std::tuple<int, std::vector<int>, std::vector<int>>, int> known;
    std::vector<int> numbers(model.count);
    for (auto next = model.order.rbegin(); next != model.order.rend(); ++next) {
        std::vector<int> own, shared;
        for (int later : model.successors[*next]) {
            if (model.predecessors[later].size() == 1) {
                own.push_back(numbers[later]);
            } else {
                shared.push_back(later);
            }
        }
        std::sort(own.begin(), own.end());
        std::sort(shared.begin(), shared.end());
        numbers[*next] =
            known.try_emplace({model.likeness[*next], own, shared}, static_cast<int>(known.size())).first->second;
    }
    return numbers;
}

}  // namespace taktline
