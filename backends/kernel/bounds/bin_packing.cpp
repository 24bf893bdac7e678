#include "bounds/bin_packing.hpp"

#include <cmath>
#include <map>
#include <set>

#include "bounds/simplex.hpp"

namespace taktline {

namespace {

constexpr Amount most_cells = 20'000;
constexpr Amount whole_station = 1 << 24;

template <class Map>
Measure mapped(const Measure& base, Amount room, Map&& map) {
    Measure measure{base.weights, room};
    for (Amount& weight : measure.weights) weight = map(weight);
    return measure;
}

// The most valuable load of one station, from items of a few sizes.
class Knapsack {
public:
    Knapsack(const std::vector<Amount>& sizes, const std::vector<double>& copies, Amount room) : room_(room) {
        for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
            Amount left = std::min(static_cast<Amount>(copies[kind]), room / sizes[kind]);
            for (Amount count = 1; left > 0; left -= count, count *= 2)
                bundles_.push_back(
                    {static_cast<int>(kind), std::min(count, left), std::min(count, left) * sizes[kind]});
        }
        best_.resize((bundles_.size() + 1) * (room + 1));
    }

    Amount solve(const std::vector<Amount>& values) {
        for (std::size_t index = 0; index < bundles_.size(); ++index) {
            const Bundle& bundle = bundles_[index];
            // Capped so that sums fit 32 bits, which vectorise; any load that reaches the cap is already too valuable.
            const auto value = static_cast<std::int32_t>(std::min<Amount>(values[bundle.kind] * bundle.count, cap));
            const std::int32_t* without = row(index);
            std::int32_t* with = row(index + 1);
            std::copy_n(without, bundle.size, with);
            for (Amount used = bundle.size; used <= room_; ++used)
                with[used] = std::max(without[used], std::min(without[used - bundle.size] + value, cap));
        }
        return row(bundles_.size())[room_];
    }

    Simplex::Column load_within(Amount room) {
        Simplex::Column column{1, {}};
        for (std::size_t index = bundles_.size(); index-- > 0;) {
            if (row(index + 1)[room] == row(index)[room]) continue;
            column.entries.emplace_back(bundles_[index].kind, static_cast<double>(bundles_[index].count));
            room -= bundles_[index].size;
        }
        return column;
    }

    static constexpr std::int32_t cap = (1 << 30) - 1;

private:
    struct Bundle {
        int kind;
        Amount count, size;
    };
    std::int32_t* row(std::size_t index) { return best_.data() + index * (room_ + 1); }

    Amount room_;
    std::vector<Bundle> bundles_;
    std::vector<std::int32_t> best_;
};

}  // namespace

std::vector<Measure> rounded_measures(const Measure& base, std::size_t most) {
    const Amount room = base.room;
    std::vector<Measure> measures;
    if (room > unlimited / 64 || *std::max_element(base.weights.begin(), base.weights.end()) > room) return measures;
    for (Amount k = 1; k <= 12; ++k)
        measures.push_back(mapped(base, k * (k + 1), [&](Amount weight) {
            const Amount slices = weight * (k + 1) / room;
            return slices * (weight * (k + 1) % room ? k + 1 : k);
        }));
    for (Amount step = 1; step < 16; ++step) {
        const Amount small = room * step / 32;
        measures.push_back(mapped(base, room, [&](Amount weight) {
            return weight > room - small ? room : weight < small ? 0 : weight;
        }));
    }
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t index = 0; index < measures.size(); ++index) ranked.emplace_back(-measures[index].share(), index);
    std::sort(ranked.begin(), ranked.end());
    std::vector<Measure> strongest;
    for (const auto& entry : ranked)
        if (strongest.size() < most && measures[entry.second].weights != base.weights)
            strongest.push_back(measures[entry.second]);
    return strongest;
}

double priced_effort(const Measure& base) {
    const auto kinds = static_cast<double>(std::set<Amount>(base.weights.begin(), base.weights.end()).size());
    return 2 * kinds * kinds * (static_cast<double>(std::min(base.room, most_cells)) + kinds);
}

std::optional<Measure> priced_measure(const Measure& base, double effort, const Control& control) {
    // Where small items make up much of the weight they fill every gap, and the programme only repeats the sum.
    Amount in_large_items = 0;
    for (Amount weight : base.weights) in_large_items += weight > base.room / 4 ? weight : 0;
    if (2 * in_large_items < base.total() || priced_effort(base) > effort) return std::nullopt;
    // Rounding down on a coarser grid keeps every valid load valid.
    const Amount grid = divide_up(base.room, most_cells), room = base.room / grid;
    std::map<Amount, int> kind_of;
    std::vector<Amount> sizes;
    std::vector<double> copies;
    for (Amount weight : base.weights) {
        if (weight > base.room) return std::nullopt;
        if (weight < grid) continue;
        if (kind_of.emplace(weight / grid, static_cast<int>(sizes.size())).second) {
            sizes.push_back(weight / grid);
            copies.push_back(0);
        }
        ++copies[kind_of[weight / grid]];
    }
    if (sizes.empty()) return std::nullopt;
    const std::size_t rounds = 8 * sizes.size() + 50;

    Simplex simplex(copies, std::vector<double>(sizes.size(), 1));
    Knapsack knapsack(sizes, copies, room);
    std::vector<Amount> values(sizes.size());
    std::optional<Measure> best;
    std::vector<Simplex::Column> pool;
    for (std::size_t round = 0; round < rounds && !control.interrupted(); ++round) {
        simplex.allow_surplus();
        for (std::size_t kind = 0; kind < sizes.size(); ++kind)
            values[kind] = std::llround(std::fmin(std::fmax(simplex.duals()[kind], 0.0), 1.0) * whole_station);
        const Amount fullest = knapsack.solve(values);
        if (0 < fullest && fullest < Knapsack::cap) {
            Measure measure = mapped(base, fullest,
                                     [&](Amount weight) { return weight < grid ? 0 : values[kind_of[weight / grid]]; });
            if (!best || measure.share() > best->share()) best = std::move(measure);
        }
        if (simplex.value() < base.share() + 1e-3) return std::nullopt;
        pool.push_back(knapsack.load_within(room));
        if (!simplex.enter(pool.back())) break;
        for (const Simplex::Column& column : pool)
            if (simplex.reduced_cost(column) < -1e-4) simplex.enter(column);
    }
    return best && best->share() > base.share() ? best : std::nullopt;
}

}  // namespace taktline
