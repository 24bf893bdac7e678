// The places that a rebalanced line's stations can take, in order, and where each operation may be among them.
//
// For `moves` a slot is a station number, and the last one stands for all further numbers. For `reassignments` the old
// stations alternate with gaps: an old station may go unused, and a gap holds any number of inserted stations.
#pragma once

#include "core/model.hpp"

namespace taktline {

class Slots {
public:
    static constexpr int no_home = -1;

    explicit Slots(const Model& model);
    static int count_for(const Model& model);

    // Leaves what a design priced below the cutoff can use. False if there is no such design.
    bool narrow(Amount cutoff);

    bool repeats(int slot) const { return is_numbered ? slot == count - 1 : slot % 2 == 0; }
    // The first slot for the station after one in this slot.
    int next(int slot) const { return slot + !repeats(slot); }
    bool admits(int slot, int operation) const { return first[operation] <= slot && slot <= last[operation]; }
    bool is_move(int slot, int operation) const { return home[operation] != no_home && home[operation] != slot; }
    Amount price(Amount stations, Amount moves) const { return station_price * stations + move_price * (moves + lost); }

    const bool is_numbered;
    const int count;
    const Amount room, station_price, move_price;
    std::vector<int> home;  // per operation, the slot in which it stays
    int lost = 0;           // operations whose old station lies beyond the longest line; they count as having no home
    std::vector<int> tail;  // per operation, the stations from its own to the end of the line, at least
    int least_stations;
    std::vector<int> anchor;  // per operation, its home or else the latest anchor of its predecessors
    std::vector<int> order;   // by home, as far as precedence allows
    double usual_time;        // of an operation, weighted by time

    // Set by `narrow`.
    int most_stations = 0, most_moves = 0;
    std::vector<int> first, last;  // per operation

private:
    int reach(const Word* dragged, int operation, int direction) const;

    const Model& model_;
    std::vector<int> head_;
};

}  // namespace taktline
