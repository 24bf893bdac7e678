#include "core/model.hpp"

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

}  // namespace

void Model::forget_times() {
    std::fill(time.begin(), time.end(), 0);
    for (Tool& tool : tools) std::fill(tool.times.begin(), tool.times.end(), 0);
    setups = return_setups = nullptr;
    capacity = {0};
    takt = 0;
}

bool Model::prices_parts() const {
    return any_positive(prices.parts) ||
           std::any_of(caps.begin(), caps.end(), [](const Cap& cap) { return any_positive(cap.prices.parts); });
}

bool Model::has_positions() const {
    Word common = ~Word{0};
    for (Word positions : reach) common &= positions;
    return !common;
}

bool Model::has_only_time_and_precedence() const {
    return !has_setups() && !is_numbered() && caps.empty() && machines_per_station() == 1 && part_count == 1 &&
           !prices_parts() && conflicts_are_implied && together.empty() && apart.empty() && !has_positions() &&
           operations_per_station >= count && tools_per_station >= count && size_per_station == unlimited;
}

Model prepared(Model model, bool reversed) {
    model.reversed = reversed;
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
