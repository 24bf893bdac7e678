#include "spaces/mode_bound.hpp"

#include <cmath>
#include <queue>
#include <utility>

namespace taktline {

ModeBound::ModeBound(const Model& model, const Ledger& ledger)
    : model_(model),
      ledger_(ledger),
      cheapest_(*std::min_element(model.prices.modes.begin(), model.prices.modes.end())),
      machines_(model.mode_count()) {
    const bool has_overhead = model.has(with::machines) && (model.prices.station || model.handling);
    if (!model.times_add_up() || model.takt <= 0 || !(model.has(with::modes) || has_overhead)) return;
    for (int mode = 0; mode < model.mode_count(); ++mode) is_priced_ |= station_price(mode, 1) > 0;
    for (const Stock& stock : model.stocks) has_scarce_modes_ |= stock.is_scarce;
    load_.emplace(model);
    rates_.emplace(model, *load_, is_priced_);
    if (is_priced_) list_covers();
}

// The shortest paths over total capacity. The list may stop early, as its last price holds for all beyond.
void ModeBound::list_covers() {
    constexpr std::size_t most_pushes = 20'000;
    const Amount wanted = 4 * Measure{model_.time}.total();
    std::priority_queue<std::pair<Amount, Amount>> waiting;  // the price negated, and the capacity
    waiting.emplace(0, 0);
    for (std::size_t pushes = 0; !waiting.empty() && pushes < most_pushes;) {
        const auto [minus_price, capacity] = waiting.top();
        waiting.pop();
        if (!covers_.empty() && capacity <= covers_.back().first) continue;
        covers_.emplace_back(capacity, -minus_price);
        if (capacity > wanted || -minus_price > unlimited / 4) return;
        for (int mode = 0; mode < model_.mode_count(); ++mode)
            for (int machines = 1; machines <= model_.machines_per_station(); ++machines, ++pushes)
                waiting.emplace(minus_price - station_price(mode, machines),
                                capacity + model_.rooms_of(mode).capacity[machines - 1]);
    }
}

Amount ModeBound::cover(Amount work) const {
    if (covers_.empty()) return 0;
    return std::lower_bound(covers_.begin(), covers_.end() - 1, std::make_pair(work, Amount{0}))->second;
}

std::uint64_t ModeBound::set_parent(const Word* parent) {
    if (!applies()) return 0;
    operations_.clear();
    time_ = 0;
    for_each_outside(model_.everything.data(), parent, model_.words, [&](int operation) {
        operations_.push_back(operation);
        time_ += model_.time[operation];
    });
    for (int mode = 0; mode < model_.mode_count(); ++mode) machines_[mode] = ledger_.machines_left(parent, mode);
    const int rounds = has_scarce_modes_ && !is_tuned_ ? 40 : 0;
    worth_ = rates_->optimise(operations_, machines_, rounds);
    if (!std::exchange(is_tuned_, true)) rates_->keep();
    least_tick_rate_ = ModeRates::endless;
    for (int mode = 0; mode < model_.mode_count(); ++mode)
        if (machines_[mode]) least_tick_rate_ = std::min(least_tick_rate_, rates_->tick_rate(mode));
    return operations_.size() * machines_.size() * (1 + rounds) / 2;
}

ModeBound::Value ModeBound::value(const Word* child, const std::vector<int>& added, const OpenStation& station,
                                  Amount work, int machines) const {
    if (worth_ >= ModeRates::endless / 2) return {unlimited, 0};
    double worth = worth_;
    Amount bound = cover(work), time = time_, heaviest = 0;
    if (const int mode = station.opening(child).mode; !added.empty()) {
        double load = 0;
        for (int part = 0; part < model_.part_count; ++part) {
            const Amount own = station.load(child, part);
            heaviest = std::max(heaviest, own);
            load += static_cast<double>((load_->part < 0 ? model_.shares[part] : part == load_->part) * own);
        }
        worth += load * rates_->tick_rate(mode) - rates_->worth(added[0], -1);
        time -= model_.time[added[0]];
        for (int other = 0; other < (has_scarce_modes_ ? model_.mode_count() : 0); ++other)
            worth +=
                rates_->rebate(other) * static_cast<double>(machines_[other] - ledger_.machines_left(child, other));
        bound = unlimited;
        for (int more = machines; more <= model_.machines_per_station(); ++more)
            bound = std::min(bound, station_price(mode, more) + cover(work - model_.rooms_of(mode).capacity[more - 1]));
    }
    if (model_.part_count == 1 && load_->part == 0)
        worth += least_tick_rate_ * static_cast<double>(std::max<Amount>(0, work - time - heaviest));
    const double certain = rates_->certain(worth);
    if (!is_priced_) return {certain > 0 ? unlimited : 0, worth};
    return {std::max(bound, static_cast<Amount>(std::ceil(std::fmin(certain, 1e18)))), worth};
}

}  // namespace taktline
