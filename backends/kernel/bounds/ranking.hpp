// Operations in order of a value, so that the largest value among those left is the first one found.
#pragma once

#include <numeric>
#include <vector>

#include "core/bits.hpp"

namespace taktline {

template <class Value>
std::vector<int> largest_first(const std::vector<Value>& values) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return values[a] > values[b]; });
    return order;
}

// The first rank, from `from` on, whose operation is not done; the size of the order if there is none.
inline std::size_t first_outside(const std::vector<int>& order, const Word* done, std::size_t from = 0) {
    while (from < order.size() && has(done, order[from])) ++from;
    return from;
}

}  // namespace taktline
