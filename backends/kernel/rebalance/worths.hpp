// A Lagrangian bound on the moves still to come.
//
// Each operation has a worth in each slot. A station gains the worth of its load, less one for each move. Then the
// moves of the operations that are left number at least their worth in the next slot, less the most that the stations
// from there on can gain. That holds for any worths, as long as no set that is closed under successors loses worth from
// one slot to the next. So worth changes only by tolls of at least 0: at the end of a slot, an arc's toll passes from
// its predecessor to its successor. Side rules are left out, which only lets stations gain more.
#pragma once

#include "core/control.hpp"
#include "rebalance/best_load.hpp"
#include "rebalance/slots.hpp"

namespace taktline {

class Worths {
public:
    Worths(const Model& model, const Slots& slots);

    // Takes subgradient steps for about this much work.
    void improve(std::uint64_t work, const Control& control);
    // Makes the tables below hold for the slots as they are narrowed.
    void settle(const Control& control);
    std::uint64_t take_work() { return std::exchange(work_, 0) + best_load_.take_work(); }

    const double* in(int slot) const { return &worths_[static_cast<std::size_t>(slot) * model_.count]; }
    // The most that so many stations gain, from this slot on.
    double gain(int slot, int stations) const { return gains_[slot][stations]; }
    double best_gain(int slot) const { return best_gain_[slot]; }
    const std::vector<int>& best_load(int slot) const { return loads_[slot]; }
    // Likewise without some operations.
    double gain_without(int slot, const std::vector<int>& barred, std::vector<int>& load);
    double bound() const { return total_worth() - gain(0, slots_.most_stations); }

private:
    struct Arc {
        int from, to;
    };

    double total_worth() const;
    void spread_worths(const std::vector<double>& variables);
    void list_profits(int slot);
    void load_stations(int most_steps, const Control& control);
    void choose_stations(double softness);
    void step(double length);
    void tabulate_gains();

    const Model& model_;
    const Slots& slots_;
    BestLoad best_load_;
    std::vector<Arc> arcs_;
    std::vector<double> variables_;  // the worths at the anchors, then the tolls by slot and arc
    std::vector<double> momentum_;
    std::vector<double> average_;         // of the recent variables, which is a better bound than any of them
    std::vector<double> worths_, later_;  // by slot and operation; `later_` is the share that comes after the slot
    std::vector<double> profits_, best_gain_, uses_;
    std::vector<std::vector<int>> loads_;
    std::vector<std::vector<double>> gains_;
    double steps_ = 0;
    std::uint64_t work_ = 0;
};

}  // namespace taktline
