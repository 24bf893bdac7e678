// All that limits a station under construction, beyond its leading load, precedence and station numbers.
#pragma once

#include "bounds/mode_rates.hpp"

namespace taktline {

class SideRules {
public:
    SideRules(const Model& model, const LeadingLoad& load);

    // Whether the operation fits, at no price, wherever its time does.
    bool is_simple(int operation) const { return is_simple_[operation]; }
    // Whether an earlier station loses nothing by taking it, if it fits.
    bool is_free(int operation) const;

    // For an empty station.
    void begin(int mode, int machines);
    bool fits(int operation) const;
    // Returns the price of the sets that the operation is the first to touch.
    Amount push(int operation);
    void pop(int operation);

    const Word* touched() const { return touched_.data(); }

private:
    // An amount that the operations add up to; one that a part type bears may differ by mode.
    struct Sum {
        const Amount* weights;
        Amount room;
    };
    struct Level {
        Word positions, parts;
        Amount mean;
    };

    Amount mean_with(int operation) const;

    const Model& model_;
    const LeadingLoad& load_;
    std::vector<char> is_simple_, is_bound_, is_paid_, has_conflicts_;
    std::vector<std::vector<int>> apart_of_;
    std::vector<int> family_of_;
    std::vector<std::vector<Amount>> type_times_;  // per mode and part type

    int mode_ = 0;
    Amount mean_room_ = 0;
    std::vector<Sum> sums_;
    std::vector<Level> levels_;
    std::vector<int> members_of_set_, sets_of_family_;
    Bits held_, touched_;
};

}  // namespace taktline
