// One question for the search: a line, a takt, and the one linear price to minimise.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/bits.hpp"
#include "core/setups.hpp"

namespace taktline {

enum class Tooling { plain, blocks, equipment };

struct Tool {
    std::vector<int> operations;
    std::vector<Amount> times;
};

// A design's price: per station, `station` + machines x (`machine` + its tools) + the parts that it serves;
// and `move` for each operation that leaves its reference station. Every goal but the takt has this form.
struct Prices {
    Amount station = 0;
    Amount machine = 0;
    Amount move = 0;
    std::vector<Amount> tools;
    std::vector<Amount> parts;
};

struct Cap {
    Prices prices;
    Amount most = 0;
};

struct Step {
    int tool = -1;
    std::vector<int> operations;
};

// Stations of steps. Machines and positions follow from them.
using Design = std::vector<std::vector<Step>>;

struct Model {
    int count = 0;
    bool simultaneous = false;
    Tooling tooling = Tooling::plain;
    std::vector<Amount> time;  // with tools, the least that any takes
    std::vector<Amount> size;
    std::vector<int> order;  // each operation after its predecessors
    std::vector<std::vector<int>> predecessors;
    SetTable conflicts;
    bool conflicts_are_implied = false;  // by precedence, load, sizes and positions alone
    std::vector<std::vector<int>> together;
    std::vector<std::vector<int>> apart;
    std::vector<Word> reach;     // per operation, its positions
    std::vector<Word> parts_of;  // per operation, the parts that need it
    int part_count = 1;
    std::vector<Tool> tools;
    std::vector<std::vector<int>> tool_conflicts;
    std::vector<std::vector<int>> tools_apart;
    std::vector<int> setup_class;
    std::vector<int> likeness;  // equal for operations that no rule but precedence tells apart
    std::shared_ptr<const SetupTimes> setups, return_setups;
    std::vector<int> earliest, latest;  // empty unless the line has pins
    std::vector<int> reference;         // empty unless moves count; 0 for a new operation

    std::vector<Amount> capacity;  // the most load for 1, 2, ... machines
    double takt = 0;               // no less than any capacity / machines
    Amount operations_per_station = unlimited;
    Amount tools_per_station = unlimited;
    Amount size_per_station = unlimited;
    Amount max_stations = unlimited;
    Amount max_machines = unlimited;
    Amount least_stations = 0;  // proven for every design
    Amount least_machines = 0;
    Prices prices;
    std::vector<Cap> caps;

    // Set by `prepared`.
    bool reversed = false;
    int words = 0;
    Bits everything;
    std::vector<std::vector<int>> successors;
    SetTable before, after;

    void forget_times();
    bool has_setups() const { return setups || return_setups; }
    bool is_numbered() const { return !earliest.empty() || !reference.empty(); }
    bool prices_parts() const;
    bool has_positions() const;
    bool has_only_time_and_precedence() const;
    bool times_add_up() const { return tooling == Tooling::plain && !simultaneous; }
    int machines_per_station() const { return static_cast<int>(capacity.size()); }

    // More than `machines_per_station` if the load is too much.
    int machines_for(Amount load) const {
        if (load <= capacity.front()) return 1;
        return static_cast<int>(std::lower_bound(capacity.begin(), capacity.end(), load) - capacity.begin()) + 1;
    }
    Amount class_setup(int from, int to) const { return directed(setups.get(), from, to); }
    Amount class_return(int last, int first) const { return directed(return_setups.get(), last, first); }
    Amount setup(int from, int to) const { return class_setup(setup_class[from], setup_class[to]); }
    Amount return_setup(int last, int first) const { return class_return(setup_class[last], setup_class[first]); }

private:
    Amount directed(const SetupTimes* times, int from, int to) const {
        return !times ? 0 : reversed ? times->between(to, from) : times->between(from, to);
    }
};

// The model with its derived fields set. A line that is not numbered can be searched from its end.
Model prepared(Model model, bool reversed);

// Per operation, those in its own or an earlier station in every design, itself included.
SetTable no_later_than(const Model& model);

}  // namespace taktline
