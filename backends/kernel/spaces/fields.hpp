// Where each field lies in a state. A field that the line has no use for has offset 0, and no words.
#pragma once

#include "core/model.hpp"
#include "core/node_store.hpp"

namespace taktline {

struct Fields {
    // Without an open station, a state has the fields of the closed stations alone.
    Fields(const Model& model, bool has_open_station);

    Layout layout;
    // The closed stations alone: the finished operations, then these words of a state.
    Layout closed_layout;
    std::vector<int> closed_words;
    Bits kept;  // all ones where a word outlasts its station

    // The closed stations.
    int price;  // per account
    int stations, machines;
    int spent;                     // the scarce stocks of one that are gone, as a set
    int stocks;                    // per other stock, how many are used, up to the free ones
    int gaps;                      // per distance: the stations still to wait, or those since its first right operation
    int matched;                   // the last reference station that has a match
    int move;                      // how the state was reached
    std::vector<int> stock_index;  // within `spent` or `stocks`

    // The open station.
    int loads, workers;  // one load for each part, or one for all; each has a word per worker
    int banned_words, held_words, banned_tool_words, held_tool_words, unit_words, owed_words, set_words;
    int opening;  // its mode, crew and match
    int ends;     // per load and worker: the setup classes, plus one, of the first and last operation
    int active;   // the parts that the station serves
    int unit;     // the kind of the open unit of equipment, plus one
    int banned, banned_tools, lost_positions, touched;
    int held, held_tools;  // members of `not all together` sets
    int unit_banned, unit_parts, unit_time;
    int extras;  // per account: what one machine's mode, workers, tools and sets add
    int load, sums, tools, stocked_tools;
    int running, busy, releases, names;  // see `Crew`
    int open, owed;                      // in the station, and needed in it by `same station`
};

inline bool is_single(const Stock& stock) {
    return stock.is_scarce && stock.free == 1;
}

inline Amount amount(Word word) {
    return static_cast<Amount>(word);
}

}  // namespace taktline
