#include "core/model.hpp"

#include <functional>
#include <numeric>

namespace taktline {

namespace {

SetTable closure(const Model& model, const std::vector<int>& order, const std::vector<std::vector<int>>& sources) {
    SetTable sets(model.count, model.count);
    for (int operation : order) {
        for (int source : sources[operation]) {
            if (has(sets[operation], source)) continue;
            unite(sets[operation], sets[source], model.words);
            insert(sets[operation], source);
        }
    }
    return sets;
}

bool any_positive(const std::vector<Amount>& amounts) {
    return std::any_of(amounts.begin(), amounts.end(), [](Amount amount) { return amount > 0; });
}

// A station beyond the line's end stays there. That breaks the old order, so it cannot serve a matching too.
void mirror_reference(Model& model) {
    const int end = model.has(with::moves) ? static_cast<int>(model.max_stations)
                                           : *std::max_element(model.reference.begin(), model.reference.end());
    for (int& number : model.reference) number = number && number <= end ? end + 1 - number : number;
}

void mirror_domains(Model& model) {
    const int end = static_cast<int>(model.max_stations);
    SetTable holes(model.count, model.count);
    for (int operation = 0; operation < model.count; ++operation) {
        const int first = model.earliest[operation], last = model.latest[operation];
        model.earliest[operation] = std::max(1, end + 1 - last);
        model.latest[operation] = end + 1 - first;
        for_each(model.holes[operation], model.words, [&](int hole) {
            if (hole < end) insert(holes[operation], end - 1 - hole);
        });
    }
    model.holes = std::move(holes);
}

}  // namespace

Amount Measure::total() const {
    return std::accumulate(weights.begin(), weights.end(), Amount{0});
}

void Model::forget_times() {
    std::fill(time.begin(), time.end(), 0);
    for (Tool& tool : tools) std::fill(tool.times.begin(), tool.times.end(), 0);
    setups = return_setups = nullptr;
    part_times.clear();
    shares.clear();
    rooms = {{0}, {}};
    for (Mode& mode : modes) {
        mode.rooms = rooms;
        for (Amount& own : mode.times) own = std::min<Amount>(own, 0);
    }
}

unsigned features_of(const Model& model) {
    unsigned features = 0;
    const auto note = [&](with::Feature feature, bool present) { features |= present ? feature : 0u; };
    note(with::conflicts, !model.conflicts_are_implied);
    note(with::together, !model.together.empty());
    note(with::apart, !model.apart.empty());
    note(with::positions, !std::accumulate(model.reach.begin(), model.reach.end(), ~Word{0}, std::bit_and<>()));
    note(with::capacities, !model.capacities.empty());
    note(with::sets, !model.sets.empty());
    note(with::domains, !model.earliest.empty());
    note(with::distances, !model.distances.empty());
    note(with::machines, model.machines_per_station() > 1);
    note(with::parts, model.part_count > 1);
    note(with::part_times, !model.part_times.empty());
    note(with::mean, !model.shares.empty());
    note(with::setups, model.has_setups());
    note(with::modes, !model.modes.empty());
    note(with::crews, model.crew);
    note(with::stocks, !model.stocks.empty());
    note(with::caps, !model.caps.empty());
    note(with::tool_count, model.tools_per_station < model.count);
    note(with::tools_apart, !model.tools_apart.empty());
    note(with::no_room, model.rooms.capacity.front() < 0);
    for (const auto& others : model.tool_conflicts) note(with::tool_conflicts, !others.empty());
    for (int account = 0; account < model.accounts(); ++account) {
        const Prices& prices = model.account(account);
        note(with::part_prices, any_positive(prices.parts));
        note(with::moves, prices.move && !model.reference.empty());
        note(with::matching, prices.reassignment && !model.reference.empty());
    }
    return features;
}

std::vector<std::vector<int>> sets_of_each(const std::vector<std::vector<int>>& sets, std::size_t items) {
    std::vector<std::vector<int>> sets_of(items);
    for (std::size_t set = 0; set < sets.size(); ++set)
        for (int item : sets[set]) sets_of[item].push_back(static_cast<int>(set));
    return sets_of;
}

Model prepared(Model model, bool reversed) {
    model.reversed = reversed;
    model.features = features_of(model);
    model.takt = 0;
    for (int machines = 1; machines <= model.machines_per_station(); ++machines)
        model.takt = std::max(model.takt, static_cast<double>(model.rooms.capacity[machines - 1]) / machines);
    model.sets_of = sets_of_each(model.sets, model.count);
    if (model.machines_per_station() == 1) model.max_stations = std::min(model.max_stations, model.max_machines);
    if (model.machines_per_station() == 1) model.least_stations = std::max(model.least_stations, model.least_machines);
    model.words = words_for(model.count);
    model.everything = full_set(model.count);
    model.successors.assign(model.count, {});
    for (int operation : model.order)
        for (int source : model.predecessors[operation]) model.successors[source].push_back(operation);
    if (reversed) {
        std::swap(model.predecessors, model.successors);
        std::reverse(model.order.begin(), model.order.end());
        for (Distance& distance : model.distances) std::swap(distance.left, distance.right);
        if (!model.reference.empty()) mirror_reference(model);
        if (model.has(with::domains)) mirror_domains(model);
    }
    model.before = closure(model, model.order, model.predecessors);
    model.after = closure(model, {model.order.rbegin(), model.order.rend()}, model.successors);
    return model;
}

SetTable no_later_than(const Model& model) {
    SetTable sets = model.before;
    for (int operation = 0; operation < model.count; ++operation) insert(sets[operation], operation);
    Bits shared(model.words);
    for (bool grown = !model.together.empty(); grown;) {
        grown = false;
        for (const auto& group : model.together) {
            std::fill(shared.begin(), shared.end(), 0);
            for (int member : group) unite(shared.data(), sets[member], model.words);
            for (int member : group) {
                grown |= !is_subset(shared.data(), sets[member], model.words);
                unite(sets[member], shared.data(), model.words);
            }
        }
        for (int operation : model.order)
            for (int source : model.predecessors[operation]) unite(sets[operation], sets[source], model.words);
    }
    return sets;
}

}  // namespace taktline
