// The most profitable load of one station: a knapsack that holds whatever comes between two of its operations.
#pragma once

#include <utility>

#include "core/model.hpp"

namespace taktline {

class BestLoad {
public:
    static constexpr double barred = -1e30;

    explicit BestLoad(const Model& model);

    // Returns no less than the best profit, and exactly that if the steps suffice. `load` comes in as a valid load to
    // beat, and leaves as the best one found.
    double solve(const std::vector<double>& profits, int most_steps, std::vector<int>& load);
    std::uint64_t take_work() { return std::exchange(work_, 0); }

private:
    struct Item {
        double rate, profit;
        Amount time;
        int operation;
    };

    double ceiling(std::size_t from, Amount room, int depth) const;
    void branch(std::size_t from, Amount room, double profit, int depth);
    bool is_open(int operation, int depth) const { return !has(held_[depth], operation); }

    const Model& model_;
    const double* profits_ = nullptr;
    std::vector<int>* best_load_ = nullptr;
    std::vector<Item> items_;          // those with a profit, by falling rate
    SetTable held_, earlier_, later_;  // per depth: the load, and all that precedes or follows it
    std::vector<std::size_t> rank_;    // per operation, its place among the items
    double best_ = 0, left_out_ = 0;
    int steps_left_ = 0;
    std::uint64_t work_ = 0;
};

}  // namespace taktline
