#include "spaces/step_bound.hpp"

#include <limits>
#include <numeric>

#include "bounds/bin_packing.hpp"
#include "bounds/ranking.hpp"
#include "bounds/station_pool.hpp"

namespace taktline {

namespace {

constexpr int most_operations_in_a_pool = 300;
constexpr std::size_t pool_states_per_width = 100;
constexpr std::size_t most_pool_states = 400'000;  // about 40 MB

Amount likely_stations(const Model& model, const std::vector<Measure>& measures) {
    Amount stations = 1;
    for (const Measure& measure : measures)
        stations = std::max(stations, measure.stations() * model.machines_per_station());
    return std::min(stations, model.max_stations);
}

}  // namespace

StepBound::StepBound(const Model& model, const OpenStation& station)
    : model_(model),
      station_(station),
      at_(station.fields()),
      measures_(station_measures(model)),
      plain_measures_(measures_.size()),
      tails_(station_tails(model, measures_, model.everything.data())),
      by_tail_(largest_first(tails_)),
      work_(model, station, likely_stations(model, measures_)),
      crew_(model, station),
      modes_(model, station.ledger()),
      sets_(model),
      wants_pool_(model.times_add_up() && model.part_count == 1 && model.count <= most_operations_in_a_pool) {
    for (std::size_t index = 0; index < plain_measures_; ++index)
        for (Measure& rounded : rounded_measures(measures_[index], 2))
            if (rounded.share() > 0.9 * measures_[index].share()) measures_.push_back(std::move(rounded));
    for (int part = 0; part < (model.has(with::part_prices) ? model.part_count : 0); ++part) {
        Bits needed(model.words);
        for (int operation = 0; operation < model.count; ++operation)
            if (model.parts_of[operation] >> part & 1) insert(needed.data(), operation);
        part_tails_.push_back(station_tails(model, measures_, needed.data()));
    }
    if (!model.reference.empty())
        homes_up_to_.resize(
            1 + std::max(model.count + 1, *std::max_element(model.reference.begin(), model.reference.end())));
    if (!model.tools.empty()) {
        tool_tails_ = tool_price_tails(model);
        by_tool_tail_ = largest_first(tool_tails_);
        tool_shares_.assign(model.count, unlimited);
        for (std::size_t tool = 0; tool < model.tools.size(); ++tool) {
            const auto& operations = model.tools[tool].operations;
            const Amount share = model.prices.tools[tool] / static_cast<Amount>(operations.size());
            for (int operation : operations) tool_shares_[operation] = std::min(tool_shares_[operation], share);
        }
        std::replace(tool_shares_.begin(), tool_shares_.end(), unlimited, Amount{0});
    }
}

Amount StepBound::prepare(std::size_t width, Random& random, const Control& control) {
    work_.sharpen(width);
    if (width >= 64 && priced_measures_ < plain_measures_)
        if (auto priced = priced_measure(measures_[priced_measures_++], 3e7, control)) measures_.push_back(*priced);
    if (wants_pool_ && width >= next_pool_width_) {
        const std::size_t most_states = std::min(most_pool_states, pool_states_per_width * width);
        PoolResult pool = measure_from_stations(model_, most_states, control);
        wants_pool_ = !pool.is_complete && most_states < most_pool_states;
        next_pool_width_ = 4 * width;
        if (pool.per_machine) {
            pooled_ = measures_.size();
            machine_room_ = pool.per_machine->room;
            measures_.push_back({pool.per_machine->weights, machine_room_ * model_.machines_per_station()});
        }
    }

    // Among equally wasteful states, prefer those that have placed the awkward operations: large or with a long tail.
    const double large = 0.1 * random_share(random), root_of_deep = random_share(random);
    const double deep = root_of_deep * root_of_deep;
    if (model_.has(with::stocks)) of_credit_ = 0.3 + 0.7 * random_share(random);
    urgency_.assign(model_.count, 0);
    for (int operation = 0; operation < model_.count; ++operation) {
        if (model_.crew) {
            urgency_[operation] = crew_.urgency(operation, large, deep);
            continue;
        }
        for (std::size_t index = 0; index < plain_measures_; ++index) {
            const double share = static_cast<double>(measures_[index].weights[operation]) / measures_[index].room;
            urgency_[operation] += share * (large * share + deep * tails_[operation] / tails_[by_tail_[0]]);
        }
        urgency_[operation] +=
            (model_.simultaneous || !plain_measures_ ? deep : 1e-3 * deep) * tails_[operation] / tails_[by_tail_[0]];
    }
    const Bits root(at_.layout.words());
    set_parent(root.data());
    return estimate(root.data(), {}, true).bound;
}

std::uint64_t StepBound::set_parent(const Word* parent) {
    const Word* everything = model_.everything.data();
    sums_.assign(measures_.size(), {});
    for (std::size_t index = 0; index < measures_.size(); ++index) {
        const Amount* weights = measures_[index].weights.data();
        Sums sums;
        for_each_outside(everything, parent, model_.words, [&](int operation) { sums.left += weights[operation]; });
        for_each(parent + at_.open, model_.words, [&](int operation) { sums.open += weights[operation]; });
        sums_[index] = sums;
    }
    first_by_tail_ = first_outside(by_tail_, parent, 0);
    first_by_tool_tail_ = first_outside(by_tool_tail_, parent, 0);
    urgency_left_ = 0;
    tool_shares_left_ = 0;
    std::fill(homes_up_to_.begin(), homes_up_to_.end(), 0);
    for_each_outside(everything, parent, model_.words, [&](int operation) {
        urgency_left_ += urgency_[operation];
        if (!tool_shares_.empty()) tool_shares_left_ += tool_shares_[operation];
        if (!model_.reference.empty() && model_.reference[operation]) ++homes_up_to_[model_.reference[operation]];
    });
    std::partial_sum(homes_up_to_.begin(), homes_up_to_.end(), homes_up_to_.begin());
    work_.set_parent(parent);
    crew_.set_parent(parent);
    sets_.set_parent(parent);
    return modes_.set_parent(parent) + static_cast<std::uint64_t>(model_.count) * (4 + measures_.size()) / 4;
}

Estimate StepBound::estimate(const Word* child, const std::vector<int>& added, bool new_station) const {
    const auto closed = static_cast<Amount>(child[at_.stations]),
               closed_machines = static_cast<Amount>(child[at_.machines]);
    const int machines = station_.machines(child, false);
    Need need;
    for (std::size_t index = 0; index < measures_.size(); ++index) {
        const Amount weight = sums_[index].left + (new_station ? 0 : sums_[index].open), room = measures_[index].room;
        const double share = static_cast<double>(weight) / static_cast<double>(room);
        if (share >= static_cast<double>(need.stations))
            need.stations = std::max(need.stations, divide_up(weight, room));
        if (index < plain_measures_) need.station_share = std::max(need.station_share, share);
    }
    const Amount by_tails = stations_by_tails(child);
    need.stations = std::max({need.stations, by_tails, stations_by_pins(child), model_.least_stations - closed,
                              sets_.stations(child + at_.touched)});
    if (closed + need.stations > model_.max_stations) return {};
    work_.raise(need, child, added, machines);
    crew_.raise(need, child, added, machines);
    if (machine_room_) {
        const Amount weight = sums_[pooled_].left + (new_station ? 0 : sums_[pooled_].open);
        need.machines = std::max(need.machines, divide_up(weight, machine_room_));
    }
    need.machines = std::max({need.machines, need.stations - 1 + machines, model_.least_machines - closed_machines});
    if (closed + need.stations > model_.max_stations || closed_machines + need.machines > model_.max_machines)
        return {};

    const Prices& prices = model_.prices;
    const Amount so_far = station_.price(child, machines);
    double guide = 0;
    const Amount moves = moves_left(child, added), more_machines = need.machines - machines;
    const bool has_opened = station_.opening(child).mode >= 0;
    const Amount workers = model_.crew && has_opened ? machines * static_cast<Amount>(station_.sides(child).size()) : 0;
    need.workers = std::max(need.workers, workers + more_machines);
    const Amount others = tool_price_left(child, added, guide) + activation_left(child, guide) + moves +
                          prices.worker * (need.workers - workers);
    const Amount sets = sets_.price_left(child + at_.touched);
    const Amount plain = prices.station + prices.machine * machines +
                         (has_opened ? prices.modes[station_.opening(child).mode] * machines : 0);
    Amount hardware = plain + prices.station * (need.stations - 1) + prices.machine * more_machines +
                      modes_.cheapest() * (has_opened ? more_machines : need.machines);
    double hardware_share = 0;
    if (modes_.applies()) {
        const ModeBound::Value value = modes_.value(child, added, station_, need.work, machines);
        if (value.bound >= unlimited) return {};
        hardware = std::max(hardware, value.bound);
        hardware_share = value.guide;
    }
    Amount bound = so_far - plain + hardware + others + sets;
    if (model_.has(with::stocks)) {
        const Amount credit = station_.ledger().credit(child);
        bound = std::max(bound - credit, station_.ledger().least_price(child, need.stations, need.machines));
        guide -= of_credit_ * static_cast<double>(credit);
    }

    double urgency = urgency_left_;
    for (int operation : added) urgency -= urgency_[operation];
    const double stations =
        std::max(need.station_share, static_cast<double>(by_tails - !model_.simultaneous)) + urgency;
    const double all_machines = std::max(need.machine_share + urgency, stations);
    // Stations and machines that cost nothing may still run out.
    const double scarce =
        1e-3 * std::max<double>(1, static_cast<double>(bound) / static_cast<double>(closed + need.stations));
    guide += static_cast<double>(so_far - plain - prices.worker * workers + moves + sets);
    guide += prices.worker * (need.worker_share + urgency);
    guide += modes_.applies() ? hardware_share + modes_.usual_price() * urgency
                              : prices.station * stations + (prices.machine + modes_.cheapest()) * all_machines;
    guide += scarce * (closed + stations + closed_machines + all_machines);
    return {bound, guide};
}

Amount StepBound::stations_by_tails(const Word* child) const {
    std::size_t rank = first_outside(by_tail_, child, first_by_tail_);
    if (rank == by_tail_.size()) return 1;
    const int longest = tails_[by_tail_[rank]];
    for (; at_.banned && rank < by_tail_.size() && tails_[by_tail_[rank]] == longest; ++rank)
        if (has(child + at_.banned, by_tail_[rank])) return longest + 1;
    return longest;
}

Amount StepBound::stations_by_pins(const Word* child) const {
    if (model_.earliest.empty()) return 1;
    const auto number = static_cast<int>(child[at_.stations]) + 1;
    int left = 0, last = number, stations = 1;
    for_each_outside(model_.everything.data(), child, model_.words, [&](int operation) {
        ++left;
        last = std::max(last, model_.earliest[operation]);
        if (model_.latest[operation] < number) last = std::numeric_limits<int>::max();
        stations = std::max(stations, std::max(0, model_.earliest[operation] - number) + tails_[operation]);
    });
    // No station is empty, so enough operations must remain to fill those on the way.
    if (fills_stations_early(model_)) left = model_.count;
    return last - number > left || stations - 1 > left ? unlimited + 1 : stations;
}

Amount StepBound::tool_price_left(const Word* child, const std::vector<int>& added, double& guide) const {
    if (model_.tools.empty()) return 0;
    Amount shares = tool_shares_left_, chain = 0;
    for (int operation : added) shares -= tool_shares_[operation];
    const bool unit_is_open = at_.unit && child[at_.unit];
    for (std::size_t rank = first_by_tool_tail_; rank < by_tool_tail_.size(); ++rank) {
        const int operation = by_tool_tail_[rank];
        // An operation that may still join the open unit has its successors in this list, after it.
        if (has(child, operation) || (unit_is_open && !has(child + at_.unit_banned, operation))) continue;
        chain = tool_tails_[operation];
        break;
    }
    guide += static_cast<double>(std::max(shares, chain));
    return std::max(chain, shares - (unit_is_open ? model_.prices.tools[child[at_.unit] - 1] : 0));
}

Amount StepBound::activation_left(const Word* child, double& guide) const {
    Amount total = 0;
    for (std::size_t part = 0; part < part_tails_.size(); ++part) {
        int stations = 0;
        const bool active = child[at_.active] >> part & 1;
        for_each_outside(model_.everything.data(), child, model_.words, [&](int operation) {
            if (!(model_.parts_of[operation] >> part & 1)) return;
            const bool may_join = active && !(at_.banned && has(child + at_.banned, operation));
            stations = std::max(stations, part_tails_[part][operation] - may_join);
        });
        total += model_.prices.parts[part] * stations;
    }
    guide += static_cast<double>(total);
    return total;
}

Amount StepBound::moves_left(const Word* child, const std::vector<int>& added) const {
    if (model_.reference.empty()) return 0;
    // An operation must move once its old station's number has passed, or a later old station has its match.
    const auto lost = [&](Amount last) {
        Amount count = homes_up_to_[last];
        for (int operation : added) count -= model_.reference[operation] && model_.reference[operation] <= last;
        return count;
    };
    const Amount passed = at_.matched ? amount(child[at_.matched]) - (station_.opening(child).match > 0) : 0;
    return model_.prices.move * lost(amount(child[at_.stations])) + model_.prices.reassignment * lost(passed);
}

}  // namespace taktline
