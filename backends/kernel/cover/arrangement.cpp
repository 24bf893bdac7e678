#include "cover/arrangement.hpp"

#include "bounds/ranking.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

// The chosen blocks, in bundles that `same station` ties together.
std::vector<std::vector<int>> bundles_of(const Model& model, const Selection& selection, std::vector<int>& bundle_of) {
    std::vector<std::vector<int>> bundles;
    bundle_of.assign(model.count, -1);
    for (int block : selection.chosen()) {
        const int operation = model.tools[block].operations.front();
        if (bundle_of[operation] < 0) {
            for_each(selection.mates(operation), model.words,
                     [&](int mate) { bundle_of[mate] = static_cast<int>(bundles.size()); });
            bundles.emplace_back();
        }
        bundles[bundle_of[operation]].push_back(block);
    }
    return bundles;
}

// A line of plain operations, one for each bundle, whose size is its number of blocks. None if a bundle fits no
// station.
std::optional<Model> line_of_bundles(const Catalogue& catalogue, const Selection& selection,
                                     const std::vector<std::vector<int>>& bundles, const std::vector<int>& bundle_of) {
    const Model& model = catalogue.model;
    Model line;
    line.count = static_cast<int>(bundles.size());
    line.simultaneous = true;
    line.time.assign(line.count, 0);
    line.parts_of.assign(line.count, 1);
    line.reach.assign(line.count, ~Word{0});
    line.predecessors.resize(line.count);
    line.conflicts = SetTable(line.count, line.count);
    line.rooms.capacity = {0};
    Measure& blocks = line.capacities.emplace_back(Measure{{}, model.tools_per_station});
    line.max_stations = model.max_stations;
    line.prices.station = model.prices.station + model.prices.machine;
    for (int operation = 0; operation < model.count; ++operation) {
        line.reach[bundle_of[operation]] &= model.reach[operation];
        for (int source : model.predecessors[operation])
            line.predecessors[bundle_of[operation]].push_back(bundle_of[source]);
    }
    std::vector<int> lateness;
    for (int index = 0; index < line.count; ++index) {
        blocks.weights.push_back(static_cast<Amount>(bundles[index].size()));
        lateness.push_back(-selection.first(bundles[index].front()));
        for (int block : bundles[index])
            for (int other : selection.chosen())
                if (has(catalogue.conflicts[block], other))
                    insert(line.conflicts[index], bundle_of[model.tools[other].operations.front()]);
        if (has(line.conflicts[index], index) || !line.reach[index] || blocks.weights.back() > blocks.room)
            return std::nullopt;
    }
    line.order = largest_first(lateness);
    return prepared(std::move(line), false);
}

}  // namespace

Outcome arrange(const Catalogue& catalogue, const Selection& selection, std::size_t memory_bytes, Control& control) {
    const Model& model = catalogue.model;
    std::vector<int> bundle_of;
    const auto bundles = bundles_of(model, selection, bundle_of);
    std::optional<Model> line = line_of_bundles(catalogue, selection, bundles, bundle_of);
    Outcome total{unlimited, 20 * bundles.size() * bundles.size()};
    if (!line) return total;

    Amount blocks_price = 0;
    for (int block : selection.chosen()) blocks_price += model.prices.tools[block];
    const Amount station_price = line->prices.station;
    Control inner(control, [&](Design found) {
        Design design(found.size());
        for (std::size_t station = 0; station < found.size(); ++station)
            for (const Step& step : found[station])
                for (int block : bundles[step.operations.front()])
                    design[station].push_back({block, model.tools[block].operations});
        control.report(model, std::move(design), blocks_price + station_price * static_cast<Amount>(found.size()));
    });
    inner.lower_cutoff(control.cutoff() - blocks_price);
    Beam beam(std::move(*line), make_wave_space, 0);
    for (std::size_t width = 4;; width *= 8) {
        const Outcome outcome = beam.run(width, memory_bytes, inner);
        total.work += outcome.work;
        total.bound = blocks_price + std::min(outcome.bound, inner.cutoff());
        if (outcome.bound >= inner.cutoff() || outcome.out_of_memory || control.interrupted()) return total;
    }
}

}  // namespace taktline
