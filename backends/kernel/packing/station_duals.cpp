#include "packing/station_duals.hpp"

#include <cmath>
#include <numeric>

namespace taktline {

namespace {
constexpr std::size_t pool_per_row = 25;
}

StationDuals::StationDuals(const Model& model, const LeadingLoad& load, bool is_priced, Amount places)
    : model_(model),
      is_priced_(is_priced),
      places_(places),
      limits_(model.mode_count(), unlimited),
      search_(model, load) {
    for (const Stock& stock : model.stocks)
        if (stock.is_scarce) limits_[stock.item] = stock.free;
    limits_.push_back(model.max_stations < model.count ? model.max_stations : unlimited);
    Simplex::Column stretch;
    for (int mode = 0; mode < model.mode_count(); ++mode) scale_ = std::max(scale_, price(mode, 1));
    for (int row = 0; row < static_cast<int>(limits_.size()); ++row) {
        if (limits_[row] == unlimited) continue;
        pool_.push_back({0, {{model.count + row, 1}}});
        stretch.cost += static_cast<double>(limits_[row]);
        stretch.entries.emplace_back(model.count + row, -static_cast<double>(limits_[row]));
    }
    if (!is_priced) pool_.push_back(stretch);
    simplex_ = start();
    for (int operation = 0; operation < model.count; ++operation) {
        double least = 1;
        for (int mode = 0; mode < model.mode_count(); ++mode)
            least = std::min(least, static_cast<double>(load.weights[mode][operation]) /
                                        static_cast<double>(std::max<Amount>(1, load.rooms[mode][0])));
        centre_.push_back(least * scale_);
    }
}

// The programme counts prices in units of `scale_`.
Simplex StationDuals::start() const {
    std::vector<double> demands(model_.count, 1), costs(model_.count, 3.0 * model_.machines_per_station());
    for (Amount limit : limits_) demands.push_back(is_priced_ && limit < unlimited ? static_cast<double>(limit) : 0);
    costs.resize(demands.size(), 0);
    return {demands, costs};
}

double StationDuals::price(int mode, int machines) const {
    return static_cast<double>(model_.prices.station + machines * (model_.prices.machine + model_.prices.modes[mode]));
}

std::uint64_t StationDuals::improve(std::int64_t effort, const Control& control) {
    for (spent_ = 0; !is_done_ && spent_ < effort && !control.interrupted();) {
        solve_pool();
        if (!(std::abs(simplex_->value()) < 1e6)) {  // rounding has ruined the inverse
            simplex_ = start();
            solve_pool();
        }
        const Duals exact = current();
        // Nearer to the recent worths, pricing finds stations that last.
        Duals steadied = exact;
        for (int operation = 0; operation < model_.count; ++operation)
            steadied.worth[operation] = centre_[operation] = 0.7 * centre_[operation] + 0.3 * exact.worth[operation];
        if (add_stations(steadied, budget_) || add_stations(exact, budget_)) continue;
        const double slack = (2 * tolerance_ * static_cast<double>(places_) + 1e-3) * scale_;
        is_done_ = (best_ && best_->bound >= exact.bound - slack) || (budget_ *= 3) > Amount{1} << 32;
        if (budget_ > 200'000) tolerance_ = std::min(0.01, 3 * tolerance_);
        if (budget_ > effort) break;
    }
    return static_cast<std::uint64_t>(spent_);
}

void StationDuals::solve_pool() {
    const auto rows = static_cast<std::int64_t>(model_.count + limits_.size());
    std::vector<std::pair<double, std::size_t>> ranked;
    for (int round = 0; round < rows; ++round) {
        simplex_->allow_surplus(model_.count);
        ranked.clear();
        for (std::size_t index = 0; index < pool_.size(); ++index)
            if (const double cost = simplex_->reduced_cost(pool_[index]); cost < -1e-7)
                ranked.emplace_back(cost, index);
        spent_ += static_cast<std::int64_t>(pool_.size());
        if (ranked.empty()) break;
        const std::size_t most = std::min<std::size_t>(ranked.size(), 8);
        std::partial_sort(ranked.begin(), ranked.begin() + most, ranked.end());
        for (std::size_t rank = 0; rank < most; ++rank)
            spent_ += simplex_->enter(pool_[ranked[rank].second]) * rows * rows / 16;
    }
    if (pool_.size() < pool_per_row * rows) return;
    const auto is_useless = [&](const Simplex::Column& column) {
        return column.entries.front().first < model_.count && simplex_->reduced_cost(column) > 0.1;
    };
    pool_.erase(std::remove_if(pool_.begin(), pool_.end(), is_useless), pool_.end());
}

// Not yet valid. The bound is the programme's value.
Duals StationDuals::current() const {
    const std::vector<double>& values = simplex_->duals();
    Duals duals;
    duals.scale = scale_;
    const auto sane = [&](double value) { return std::fmin(std::fmax(value, 0.0), 1e3) * scale_; };
    for (int operation = 0; operation < model_.count; ++operation)
        duals.bound += duals.worth.emplace_back(sane(values[operation]));
    for (std::size_t row = 0; row < limits_.size(); ++row) {
        duals.rents.push_back(limits_[row] < unlimited ? sane(-values[model_.count + row]) : 0);
        duals.bound -= duals.rents.back() * static_cast<double>(limits_[row]);
    }
    duals.place_rent = duals.rents.back();
    duals.rents.pop_back();
    return duals;
}

std::size_t StationDuals::add_stations(Duals duals, std::int64_t budget) {
    std::size_t added = 0;
    double place_excess = 0;
    for (int mode = 0; mode < model_.mode_count(); ++mode) {
        double excess = 0;
        for (int machines = 1; machines <= std::min<Amount>(model_.machines_per_station(), limits_[mode]); ++machines) {
            const double floor = price(mode, machines) + duals.place_rent + machines * duals.rents[mode];
            const BestStation::Found add = [&](const std::vector<int>& station, Amount paid) {
                Simplex::Column column{(price(mode, machines) + static_cast<double>(machines * paid)) / scale_, {}};
                for (int operation : station) column.entries.emplace_back(operation, 1);
                if (limits_[mode] < unlimited) column.entries.emplace_back(model_.count + mode, machines);
                if (limits_.back() < unlimited) column.entries.emplace_back(model_.count + model_.mode_count(), 1);
                added += simplex_->reduced_cost(column) < -1e-6;
                pool_.push_back(std::move(column));
            };
            std::int64_t left = budget;
            const double best = search_.search(mode, machines, duals.worth, floor, tolerance_ * scale_, left, add);
            excess = std::max(excess, (best - floor) / (limits_[mode] < unlimited ? machines : 1));
            spent_ += 2 * (budget - left) + model_.count;
        }
        if (limits_[mode] < unlimited) duals.rents[mode] += excess;
        if (limits_[mode] == unlimited) place_excess = std::max(place_excess, excess);
    }
    duals.place_rent += place_excess;
    duals.bound =
        std::accumulate(duals.worth.begin(), duals.worth.end(), 0.0) - duals.place_rent * static_cast<double>(places_);
    for (int mode = 0; mode < model_.mode_count(); ++mode)
        if (limits_[mode] < unlimited) duals.bound -= duals.rents[mode] * static_cast<double>(limits_[mode]);
    if (std::isfinite(duals.bound) && (!best_ || duals.bound > best_->bound)) best_ = std::move(duals);
    return added;
}

}  // namespace taktline
