// The operations that one station can take, each after its predecessors, with bounds on what the rest of them can add.
#pragma once

#include "rebalance/slots.hpp"

namespace taktline {

class Menu {
public:
    struct Item {
        int operation = -1;
        Amount time = 0;
        double profit = 0;
        bool is_due = false;  // no later station can have it
        bool is_home = false;
        // Of this item and those after it.
        bool any_due = false;
        int homes = 0;
        Amount total = 0, shortest = unlimited, home_total = 0, longest_home = 0;
        const double* profits = nullptr;
    };

    Menu(const Model& model, const Slots& slots);

    // For the station with this number and slot. False if an operation that is due cannot be in it.
    bool list(const Word* finished, const std::vector<int>& left, int number, int slot, const double* worth);

    // The list ends with an item that has no operation.
    const Item* begin() const { return items_.data(); }
    std::size_t size() const { return items_.size(); }
    // Residents of the slot that cannot be in the station.
    int absent() const { return absent_; }
    // The most that the items from this one on can earn, whatever their order.
    double most_profit(const Item* from, Amount room) const { return from->profits[room >> shift_]; }
    // The fewest residents among them that do not fit.
    static int least_shed(const Item* from, Amount room) {
        const Amount excess = from->home_total - room;
        return excess <= from->longest_home ? excess > 0 : static_cast<int>(divide_up(excess, from->longest_home));
    }

private:
    void sum_up();

    const Model& model_;
    const Slots& slots_;
    int shift_ = 0;  // the table of profits rounds times down by this many bits
    int absent_ = 0;
    std::vector<Item> items_;
    std::vector<Amount> chain_;
    std::vector<double> table_;
};

}  // namespace taktline
