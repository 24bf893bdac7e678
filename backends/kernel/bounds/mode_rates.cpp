#include "bounds/mode_rates.hpp"

#include <cmath>

#include "bounds/measures.hpp"

namespace taktline {

LeadingLoad::LeadingLoad(const Model& model) : weights(model.mode_count()), rooms(model.mode_count()) {
    Amount heaviest = -1;
    for (int type = 0; type < (model.has(with::mean) ? 0 : model.part_count); ++type) {
        Amount total = 0;
        for (int operation = 0; operation < model.count; ++operation)
            if (model.parts_of[operation] >> type & 1) total += model.time[operation];
        if (total > heaviest) part = type;
        heaviest = std::max(heaviest, total);
    }
    const Amount handling = part < 0 ? least_handling(model) : 0;
    for (int mode = 0; mode < model.mode_count(); ++mode) {
        rooms[mode] = part < 0 ? model.rooms_of(mode).mean : model.rooms_of(mode).capacity;
        for (Amount& room : rooms[mode]) room -= handling;
        for (int operation = 0; operation < model.count; ++operation) {
            Amount weight = 0;
            for_each_bit(model.parts_of[operation], [&](int type) {
                weight += (part < 0 ? model.shares[type] : type == part) * model.time_of(operation, type, mode);
            });
            weights[mode].push_back(model.is_able(mode, operation) && weight <= rooms[mode].back() ? weight
                                                                                                   : unlimited);
        }
    }
}

ModeRates::ModeRates(const Model& model, const LeadingLoad& load, bool is_priced)
    : modes_(model.mode_count()),
      is_priced_(is_priced),
      machine_room_(modes_, 1e-9),
      prices_(modes_, is_priced ? endless : 0),
      demand_(modes_),
      first_(model.count),
      second_(model.count),
      cheapest_(model.count) {
    const Prices& list = model.prices;
    double total = 0;
    for (int mode = 0; mode < modes_; ++mode) {
        const std::vector<Amount>& rooms = load.rooms[mode];
        for (std::size_t index = 0; index < rooms.size(); ++index)
            machine_room_[mode] = std::max(machine_room_[mode], static_cast<double>(rooms[index]) / double(index + 1));
        for (std::size_t index = 0; index < (is_priced ? rooms.size() : 0); ++index) {
            const double price = double(list.station) + double(index + 1) * double(list.machine + list.modes[mode]);
            prices_[mode] = std::min(prices_[mode], price * machine_room_[mode] / std::max(1e-9, double(rooms[index])));
        }
        total += prices_[mode];
    }
    if (total > 0) usual_price_ = total / modes_;
    for (double price : prices_) start_.push_back(is_priced ? price : 1);
    for (int operation = 0; operation < model.count; ++operation)
        for (int mode = 0; mode < modes_; ++mode) {
            const Amount weight = load.weights[mode][operation];
            shares_.push_back(weight < unlimited ? static_cast<double>(weight) / machine_room_[mode] : -1);
        }
}

double ModeRates::optimise(const std::vector<int>& operations, const std::vector<Amount>& machines, int rounds) {
    alive_.clear();
    rates_ = start_;
    covers_all_ = *std::max_element(machines.begin(), machines.end()) < unlimited;
    for (int mode = 0; mode < modes_; ++mode) {
        if (machines[mode]) alive_.push_back(mode);
        if (machines[mode] >= unlimited) rates_[mode] = prices_[mode];
    }
    double best = -endless, step = 0.3;
    for (int round = 0;; ++round) {
        const double bound = evaluate(operations, machines);
        if (bound >= endless / 2 || (!is_priced_ && bound > 1e-6) || (round == rounds && bound >= best)) return bound;
        if (round == rounds) break;
        if (bound > best) {
            best = bound;
            best_ = rates_;
        } else {
            step *= 0.6;
        }
        for (int mode : alive_) {
            if (machines[mode] >= unlimited) continue;
            const double excess = std::clamp(demand_[mode] / static_cast<double>(machines[mode]) - 1, -1.0, 1.0);
            const double scale = is_priced_ ? usual_price_ : rates_[mode];
            rates_[mode] = std::max(prices_[mode], rates_[mode] + step * excess * scale);
        }
    }
    rates_ = best_;
    return evaluate(operations, machines);
}

double ModeRates::evaluate(const std::vector<int>& operations, const std::vector<Amount>& machines) {
    double scarce = 0;
    rebates_ = 0;
    for (int mode : alive_) {
        if (machines[mode] >= unlimited) continue;
        rebates_ += rebate(mode) * static_cast<double>(machines[mode]);
        scarce += static_cast<double>(machines[mode]);
    }
    // Without prices only the rates' proportions matter. A mean of 1 makes the bound a number of machines.
    if (!is_priced_ && rebates_ > 0) {
        for (int mode : alive_) rates_[mode] *= scarce / rebates_;
        rebates_ = scarce;
    }
    std::fill(demand_.begin(), demand_.end(), 0);
    double total = 0;
    for (int operation : operations) {
        const double* shares = &shares_[static_cast<std::size_t>(operation) * modes_];
        double first = endless, second = endless;
        int cheapest = -1;
        for (int mode : alive_) {
            const double worth = shares[mode] < 0 ? endless : shares[mode] * rates_[mode];
            second = std::min(second, std::max(first, worth));
            if (worth < first) cheapest = mode;
            first = std::min(first, worth);
        }
        if (cheapest < 0) return endless;
        first_[operation] = first;
        second_[operation] = second;
        cheapest_[operation] = cheapest;
        demand_[cheapest] += shares[cheapest];
        total += first;
    }
    return total - rebates_;
}

}  // namespace taktline
