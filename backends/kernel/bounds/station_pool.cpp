#include "bounds/station_pool.hpp"

#include <cmath>

#include "bounds/simplex.hpp"
#include "core/node_store.hpp"

namespace taktline {

namespace {

constexpr Amount whole_machine = 1 << 24;

class StationPool {
public:
    explicit StationPool(const Model& model) : model_(model), words_(model.words), stations_({words_, 0, 1, 0}) {}

    bool enumerate(std::size_t most_states, const Control& control);
    std::optional<Measure> price(const Control& control);

private:
    void grow(const Word* state, NodeStore& next);
    void record(const Word* state);

    const Model& model_;
    const int words_;
    NodeStore stations_;  // operations, then the fewest machines
    Bits child_, barred_, following_, station_;
    std::vector<Amount> rooms_;
};

// A partial station is its operations, the classes of its first and last, and its least load.
bool StationPool::enumerate(std::size_t most_states, const Control& control) {
    const Layout layout{words_ + 2, 0, 1, 0};
    child_.assign(layout.words(), 0);
    NodeStore level(layout);
    level.append(child_.data(), {0, 0, no_node, 0});
    for (std::size_t seen = 0; level.size();) {
        NodeStore next(layout);
        for (NodeId id = 0; id < level.size(); ++id) {
            record(level.state(id));
            grow(level.state(id), next);
            if (seen + next.size() > most_states || (id % 1024 == 0 && control.interrupted())) return false;
        }
        seen += next.size();
        level = std::move(next);
    }
    return true;
}

void StationPool::grow(const Word* state, NodeStore& next) {
    barred_.assign(state, state + words_);
    following_.assign(words_, 0);
    const bool is_first = is_empty(state, words_);
    rooms_.clear();
    for (const Measure& capacity : model_.capacities) rooms_.push_back(capacity.room);
    Word positions = ~Word{0};
    for_each(state, words_, [&](int member) {
        unite(barred_.data(), model_.conflicts[member], words_);
        unite(barred_.data(), model_.before[member], words_);
        unite(following_.data(), model_.after[member], words_);
        for (std::size_t index = 0; index < rooms_.size(); ++index)
            rooms_[index] -= model_.capacities[index].weights[member];
        positions &= model_.reach[member];
    });
    subtract(following_.data(), state, words_);
    for_each_outside(model_.everything.data(), barred_.data(), words_, [&](int operation) {
        for (std::size_t index = 0; index < rooms_.size(); ++index)
            if (model_.capacities[index].weights[operation] > rooms_[index]) return;
        const int kind = model_.setup_class[operation];
        const Amount load = static_cast<Amount>(state[words_ + 2]) + model_.time[operation] +
                            (is_first ? 0 : model_.class_setup(static_cast<int>(state[words_ + 1]), kind));
        // Whatever lies between two of a station's operations is in it too.
        if (load > model_.rooms.capacity.back() || intersects(following_.data(), model_.before[operation], words_) ||
            !(positions & model_.reach[operation]))
            return;
        std::copy_n(state, words_, child_.data());
        insert(child_.data(), operation);
        child_[words_] = !model_.return_setups ? 0 : is_first ? kind : state[words_];
        child_[words_ + 1] = kind;
        child_[words_ + 2] = load;
        next.merge(child_.data(), {0, 0, no_node, next.hash(child_.data())});
    });
}

void StationPool::record(const Word* state) {
    const Amount back = model_.class_return(static_cast<int>(state[words_ + 1]), static_cast<int>(state[words_]));
    const int machines = model_.machines_for(static_cast<Amount>(state[words_ + 2]) + back);
    if (is_empty(state, words_) || machines > model_.machines_per_station()) return;
    for (const auto& group : model_.together)
        for (int member : group)
            if (has(state, member) != has(state, group.front())) return;
    station_.assign(state, state + words_);
    station_.push_back(machines);
    stations_.merge(station_.data(), {0, 0, no_node, stations_.hash(station_.data())});
}

std::optional<Measure> StationPool::price(const Control& control) {
    constexpr std::size_t most_per_round = 200;
    const double dearest = model_.machines_per_station();
    Simplex simplex(std::vector<double>(model_.count, 1), std::vector<double>(model_.count, dearest));
    std::optional<Measure> best;
    std::vector<std::pair<Amount, NodeId>> gains;
    for (int round = 0; round < 20 + model_.count && !control.interrupted(); ++round) {
        simplex.allow_surplus();
        Measure measure;
        for (double dual : simplex.duals())
            measure.weights.push_back(std::llround(std::fmin(std::fmax(dual, 0.0), dearest) * whole_machine));
        gains.clear();
        for (NodeId id = 0; id < stations_.size(); ++id) {
            const auto machines = static_cast<Amount>(stations_.state(id)[words_]);
            Amount weight = 0;
            for_each(stations_.state(id), words_, [&](int operation) { weight += measure.weights[operation]; });
            if (weight > measure.room * machines) measure.room = divide_up(weight, machines);
            if (weight > machines * whole_machine + 64) gains.emplace_back(machines * whole_machine - weight, id);
        }
        if (!best || measure.share() > best->share()) best = std::move(measure);
        const std::size_t taken = std::min(gains.size(), most_per_round);
        if (!taken) break;
        std::partial_sort(gains.begin(), gains.begin() + taken, gains.end());
        for (std::size_t rank = 0; rank < taken; ++rank) {
            const Word* station = stations_.state(gains[rank].second);
            Simplex::Column column{static_cast<double>(station[words_]), {}};
            for_each(station, words_, [&](int operation) { column.entries.emplace_back(operation, 1); });
            simplex.enter(column);
        }
    }
    return best;
}

}  // namespace

PoolResult measure_from_stations(const Model& model, std::size_t most_states, const Control& control) {
    PoolResult result;
    StationPool pool(model);
    result.is_complete = pool.enumerate(most_states, control);
    if (result.is_complete) result.per_machine = pool.price(control);
    return result;
}

}  // namespace taktline
