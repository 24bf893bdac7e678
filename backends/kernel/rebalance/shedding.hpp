// A bound on the moves still to come: each old station sheds at least as many operations as it takes of its longest
// to make the rest fit. Valid on every line where times add up.
#pragma once

#include "rebalance/slots.hpp"

namespace taktline {

class Shedding {
public:
    Shedding(const Model& model, const Slots& slots) : model_(model), slots_(slots), homes_(slots.count) {
        for (int operation = 0; operation < model.count; ++operation)
            if (slots.home[operation] != Slots::no_home) homes_[slots.home[operation]].residents.push_back(operation);
        for (Home& home : homes_)
            std::stable_sort(home.residents.begin(), home.residents.end(),
                             [&](int a, int b) { return model.time[a] > model.time[b]; });
    }

    // Returns what the slots from `first` on must shed.
    int begin(const Word* finished, int first) {
        int total = 0;
        for (int slot = first; slot < slots_.count; ++slot) {
            Home& home = homes_[slot];
            home.excess = -slots_.room;
            for (int operation : home.residents) home.excess += has(finished, operation) ? 0 : model_.time[operation];
            total += recount(home, finished);
        }
        return total;
    }
    int of(int slot) const { return homes_[slot].shed; }

    // For an operation that has just been finished ahead of its home, or taken back. Returns the change in the bound.
    int update(const Word* finished, int operation) {
        Home& home = homes_[slots_.home[operation]];
        home.excess += has(finished, operation) ? -model_.time[operation] : model_.time[operation];
        const int before = home.shed;
        return recount(home, finished) - before;
    }

private:
    struct Home {
        std::vector<int> residents;  // the longest first
        Amount excess = 0;
        int shed = 0;
    };

    int recount(Home& home, const Word* finished) const {
        home.shed = 0;
        Amount excess = home.excess;
        for (auto resident = home.residents.begin(); excess > 0; ++resident) {
            if (has(finished, *resident)) continue;
            excess -= model_.time[*resident];
            ++home.shed;
        }
        return home.shed;
    }

    const Model& model_;
    const Slots& slots_;
    std::vector<Home> homes_;
};

}  // namespace taktline
