// One question for the search: a line's primitives, a takt, and the one price to minimise.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/bits.hpp"
#include "core/setups.hpp"

namespace taktline {

enum class Tooling { plain, blocks, equipment };

// What a model can have beyond times, precedence and limits on the whole line. Each search, bound and dominance rule
// lists those that it is valid for, so one that is added here reaches none of them unasked.
namespace with {
enum Feature : unsigned {
    conflicts = 1 << 0,
    together = 1 << 1,
    apart = 1 << 2,
    positions = 1 << 3,
    capacities = 1 << 4,
    sets = 1 << 5,  // limited or priced
    domains = 1 << 6,
    distances = 1 << 7,
    machines = 1 << 8,  // more than one at a station
    parts = 1 << 9,
    part_prices = 1 << 10,
    part_times = 1 << 11,
    mean = 1 << 12,
    setups = 1 << 13,
    modes = 1 << 14,
    crews = 1 << 15,
    stocks = 1 << 16,
    caps = 1 << 17,
    moves = 1 << 18,
    matching = 1 << 19,
    tool_count = 1 << 20,
    tool_conflicts = 1 << 21,
    tools_apart = 1 << 22,
    no_room = 1 << 23,  // one machine cannot even do the handling
};
// These only limit which operations share a station.
constexpr unsigned station_rules = conflicts | together | apart | positions | capacities | sets;
constexpr unsigned loads = machines | parts | part_times | mean | modes | no_room;
constexpr unsigned accounts = part_prices | stocks | caps;
}  // namespace with

struct Tool {
    std::vector<int> operations;
    std::vector<Amount> times;
};

// In every valid station the operations' weights add up to at most `room`.
struct Measure {
    std::vector<Amount> weights;
    Amount room = 1;

    Amount total() const;
    Amount stations() const { return divide_up(total(), room); }
    double share() const { return static_cast<double>(total()) / static_cast<double>(room); }
};

// A station touches at most `most` of the sets numbered from `first` up to `end`.
struct Family {
    int first, end, most;
};

// Each station number on the right is at least `least` above each on the left. If that is positive, left precedes
// right.
struct Distance {
    std::vector<int> left, right;
    int least;
};

// The most that 1, 2, ... machines carry.
struct Rooms {
    std::vector<Amount> capacity;  // of one part type's load, less the handling
    std::vector<Amount> mean;      // of the loads with handling, weighted by `Model::shares`; empty without those

    // More than a station may have if the load is too much.
    static int machines_within(const std::vector<Amount>& rooms, Amount load) {
        if (load <= rooms.front()) return 1;
        return static_cast<int>(std::lower_bound(rooms.begin(), rooms.end(), load) - rooms.begin()) + 1;
    }
};

// A way to run a station. Its speed is in its rooms.
struct Mode {
    static constexpr Amount unable = -1, as_usual = -2;
    std::vector<Amount> times;  // per operation
    Rooms rooms;
};

// Of each stock, `free` come at no price. A scarce one has no more; the others have a linear price, which the free ones
// earn back.
struct Stock {
    enum class Of { stations, machines, tool, mode, set } of;
    int item;
    Amount free;
    bool is_scarce;
};

// A design's price: per station, `station` + the parts that it serves + machines x (`machine` + its mode, workers,
// tools and touched sets); less the free stocks that it uses; and `move` or `reassignment` for each operation that
// leaves its reference station, by number or by matching. Every goal but the takt has this form.
struct Prices {
    Amount station = 0, machine = 0, worker = 0, move = 0, reassignment = 0;
    std::vector<Amount> tools, parts{0}, modes{0}, sets, stocks;
};

struct Cap {
    Prices prices;
    Amount most = 0;
};

struct Step {
    int tool = -1;
    std::vector<int> operations;
    int mode = 0, worker = 0, side = -1;
};

// Stations of steps. Machines and positions follow from them.
using Design = std::vector<std::vector<Step>>;

struct Model {
    int count = 0;
    bool simultaneous = false;
    Tooling tooling = Tooling::plain;
    std::vector<Amount> time;                     // the least with any tool, mode and part type
    std::vector<std::vector<Amount>> part_times;  // per part type and operation, where the mode has none of its own
    std::vector<int> order;                       // each operation after its predecessors
    std::vector<std::vector<int>> predecessors;
    SetTable conflicts;
    bool conflicts_are_implied = false;  // by precedence, load, capacities, modes and positions alone
    std::vector<std::vector<int>> together;
    std::vector<std::vector<int>> apart;
    std::vector<Measure> capacities;
    std::vector<std::vector<int>> sets;  // of operations
    std::vector<Family> families;
    std::vector<Distance> distances;
    std::vector<Word> reach;     // per operation, its positions
    std::vector<Word> parts_of;  // per operation, the parts that need it
    int part_count = 1;
    std::vector<Amount> shares;  // per part type; empty unless the mean load is limited
    Amount handling = 0;
    std::vector<Mode> modes;  // empty if a station has no choice
    int crew = 0;             // the most workers; 0 on a line that knows no crews
    int sides = 0;
    std::vector<Word> sides_of;  // per operation
    std::vector<Tool> tools;
    std::vector<std::vector<int>> tool_conflicts;
    std::vector<std::vector<int>> tools_apart;
    std::vector<int> setup_class;
    std::vector<int> likeness;  // equal for operations that no rule but precedence tells apart
    std::shared_ptr<const SetupTimes> setups, return_setups;
    std::vector<int> earliest, latest;  // empty unless the line has domains
    SetTable holes;                     // per operation; station 1 is item 0
    std::vector<int> reference;         // for moves and reassignments; 0 for a new operation

    Rooms rooms;  // the largest of any mode
    Amount tools_per_station = unlimited;
    Amount max_stations = unlimited;
    Amount max_machines = unlimited;
    Amount least_stations = 0;  // proven for every design
    Amount least_machines = 0;
    std::vector<Stock> stocks;
    Prices prices;
    std::vector<Cap> caps;

    // Set by `prepared`.
    bool reversed = false;
    unsigned features = 0;
    double takt = 0;  // no less than any capacity / machines
    int words = 0;
    Bits everything;
    std::vector<std::vector<int>> successors;
    std::vector<std::vector<int>> sets_of;  // per operation
    SetTable before, after;

    // Chosen by the engine.
    bool is_full_length = false;  // a design has exactly `max_stations`
    bool is_careful = false;      // use no rule that could leave a station empty

    void forget_times();
    bool has(unsigned any) const { return features & any; }
    bool has_only(unsigned handled) const { return !(features & ~handled); }
    bool has_setups() const { return setups || return_setups; }
    bool is_numbered() const { return has(with::domains | with::moves); }
    bool times_add_up() const { return tooling == Tooling::plain && !simultaneous && !crew; }
    int machines_per_station() const { return static_cast<int>(rooms.capacity.size()); }
    int machines_for(Amount load) const { return Rooms::machines_within(rooms.capacity, load); }
    int mode_count() const { return std::max<int>(1, static_cast<int>(modes.size())); }
    const Rooms& rooms_of(int mode) const { return modes.empty() || mode < 0 ? rooms : modes[mode].rooms; }
    bool is_able(int mode, int operation) const {
        return modes.empty() || modes[mode].times[operation] != Mode::unable;
    }
    // Of a plain operation, in a mode that is able to do it.
    Amount time_of(int operation, int part, int mode) const {
        if (!modes.empty() && modes[mode].times[operation] >= 0) return modes[mode].times[operation];
        return part_times.empty() ? time[operation] : part_times[part][operation];
    }
    bool may_be_in(int operation, Amount number) const {
        return earliest.empty() || (earliest[operation] <= number && number <= latest[operation] &&
                                    !taktline::has(holes[operation], static_cast<int>(number) - 1));
    }
    int accounts() const { return 1 + static_cast<int>(caps.size()); }
    const Prices& account(int index) const { return index ? caps[index - 1].prices : prices; }

    Amount class_setup(int from, int to) const { return directed(setups.get(), from, to); }
    Amount class_return(int last, int first) const { return directed(return_setups.get(), last, first); }
    Amount setup(int from, int to) const { return class_setup(setup_class[from], setup_class[to]); }
    Amount return_setup(int last, int first) const { return class_return(setup_class[last], setup_class[first]); }

private:
    Amount directed(const SetupTimes* times, int from, int to) const {
        return !times ? 0 : reversed ? times->between(to, from) : times->between(from, to);
    }
};

unsigned features_of(const Model& model);

// The model with its derived fields set. A numbered line can be reversed only at full length.
Model prepared(Model model, bool reversed);

// Per operation, those in its own or an earlier station in every design, itself included.
SetTable no_later_than(const Model& model);

// Per item, the indices of the sets that hold it.
std::vector<std::vector<int>> sets_of_each(const std::vector<std::vector<int>>& sets, std::size_t items);

}  // namespace taktline
