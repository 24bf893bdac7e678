// What the packing search knows of a line before it starts: measures, tails, an order, and Jackson's rule.
#pragma once

#include "bounds/measures.hpp"
#include "bounds/mode_rates.hpp"
#include "core/space.hpp"

namespace taktline {

class Plan {
public:
    explicit Plan(const Model& model);

    // A wider pass is worth dearer measures.
    void sharpen(std::size_t width, const Control& control);
    Amount least_stations() const;
    // Per operation, in stations: its share of the tightest measure, and a bonus for being large or pressing.
    void draw_guide(Random& random, std::vector<double>& shares, std::vector<double>& bonuses) const;

    LeadingLoad load;
    std::vector<Measure> measures;  // the leading load at its lightest comes first
    std::vector<int> tails;
    std::vector<int> by_rank;  // follows precedence, with the pressing operations first
    // Per operation, the longer ones with all of its successors whose place it can always take, shortest first.
    std::vector<std::vector<int>> replacements;

private:
    void raise_times();
    void find_tails();
    void rank_operations();
    void find_replacements();
    bool can_take_place(int weaker, int other) const;

    const Model& model_;
    std::vector<char> is_tied_;    // to other operations, by more than pairs
    std::vector<Amount> weights_;  // the work from each operation on
    bool is_priced_ = false;
};

}  // namespace taktline
