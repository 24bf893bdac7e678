// Every set with an operation left must still be touched: that takes stations where families limit, and has its price.
#pragma once

#include "core/model.hpp"

namespace taktline {

class SetBound {
public:
    explicit SetBound(const Model& model) : model_(model), left_(words_for(static_cast<int>(model.sets.size()))) {}

    void set_parent(const Word* done) {
        if (left_.empty()) return;
        std::fill(left_.begin(), left_.end(), 0);
        for_each_outside(model_.everything.data(), done, model_.words, [&](int operation) {
            for (int set : model_.sets_of[operation]) insert(left_.data(), set);
        });
    }

    // For a child whose open station touches these sets; that station included.
    Amount stations(const Word* touched) const {
        Amount stations = 1;
        for (const auto& [first, end, most] : model_.families) {
            Amount count = 0;
            for (int set = first; set < end; ++set) count += has(touched, set) || has(left_.data(), set);
            stations = std::max(stations, divide_up(count, std::max(1, most)));
        }
        return stations;
    }

    Amount price_left() const {
        Amount price = 0;
        for_each(left_.data(), static_cast<int>(left_.size()), [&](int set) { price += model_.prices.sets[set]; });
        return price;
    }

    Amount price_left(const Word* touched) const {
        Amount price = 0;
        for_each_outside(left_.data(), touched, static_cast<int>(left_.size()),
                         [&](int set) { price += model_.prices.sets[set]; });
        return price;
    }

private:
    const Model& model_;
    Bits left_;
};

}  // namespace taktline
