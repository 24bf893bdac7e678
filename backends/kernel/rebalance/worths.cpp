#include "rebalance/worths.hpp"

#include <numeric>

namespace taktline {

namespace {
constexpr int steps_of_a_quick_load = 100, steps_of_a_final_load = 5'000;
constexpr double steps_to_half_length = 200, inertia = 0.8;
// A gap can be used many times over, which makes its slopes steeper.
constexpr double first_length = 0.1, first_length_with_gaps = 0.03;
// A broken arc raises the tolls of many slots at once, so each goes slower than a worth.
constexpr double toll_rate = 0.15;
constexpr double softness_per_length = 30;
// The average is mostly over the latest of this many parts of all steps.
constexpr double recency = 6;
// Keeps the sums small enough for their rounding errors to stay far below the bound's margin.
constexpr double largest_variable = 1e3;
}  // namespace

Worths::Worths(const Model& model, const Slots& slots)
    : model_(model),
      slots_(slots),
      best_load_(model),
      worths_(static_cast<std::size_t>(slots.count) * model.count),
      later_(worths_.size()),
      profits_(model.count),
      best_gain_(slots.count),
      uses_(slots.count),
      loads_(slots.count) {
    for (int operation : model.order)
        for (int source : model.predecessors[operation]) arcs_.push_back({source, operation});
    variables_.resize(model.count + arcs_.size() * (slots.count - 1));
    momentum_.resize(variables_.size());
    for (int operation = 0; operation < model.count; ++operation)
        variables_[operation] = slots.home[operation] != Slots::no_home;
    average_ = variables_;
}

double Worths::total_worth() const {
    return std::accumulate(in(0), in(0) + model_.count, 0.0);
}

void Worths::improve(std::uint64_t work, const Control& control) {
    const double first = slots_.is_numbered ? first_length : first_length_with_gaps;
    for (const std::uint64_t end = work_ + work; work_ < end && !control.interrupted(); ++steps_) {
        const double length = first * steps_to_half_length / (steps_to_half_length + steps_);
        spread_worths(variables_);
        load_stations(steps_of_a_quick_load, control);
        choose_stations(softness_per_length * length);
        step(length);
        const double weight = recency / (recency + steps_);
        for (std::size_t index = 0; index < average_.size(); ++index)
            average_[index] += weight * (variables_[index] - average_[index]);
        work_ += best_load_.take_work() + variables_.size() + worths_.size();
    }
}

void Worths::settle(const Control& control) {
    spread_worths(average_);
    load_stations(steps_of_a_final_load, control);
    tabulate_gains();
    work_ += variables_.size() + worths_.size();
}

void Worths::spread_worths(const std::vector<double>& variables) {
    const int count = model_.count;
    std::fill_n(worths_.begin(), count, 0);
    const double* toll = variables.data() + count;
    for (int slot = 1; slot < slots_.count; ++slot) {
        double* row = &worths_[static_cast<std::size_t>(slot) * count];
        std::copy_n(row - count, count, row);
        for (const Arc& arc : arcs_) {
            if (*toll > 0) row[arc.from] -= *toll, row[arc.to] += *toll;
            ++toll;
        }
    }
    std::vector<double>& shifts = profits_;
    for (int operation = 0; operation < count; ++operation)
        shifts[operation] = variables[operation] - in(slots_.anchor[operation])[operation];
    for (std::size_t row = 0; row < worths_.size(); row += count)
        for (int operation = 0; operation < count; ++operation) worths_[row + operation] += shifts[operation];
}

void Worths::list_profits(int slot) {
    const double* worth = in(slot);
    for (int operation = 0; operation < model_.count; ++operation)
        profits_[operation] =
            slots_.admits(slot, operation) ? worth[operation] - slots_.is_move(slot, operation) : BestLoad::barred;
}

void Worths::load_stations(int most_steps, const Control& control) {
    for (int slot = 0; slot < slots_.count; ++slot) {
        list_profits(slot);
        best_gain_[slot] = best_load_.solve(profits_, control.interrupted() ? 0 : most_steps, loads_[slot]);
    }
}

double Worths::gain_without(int slot, const std::vector<int>& barred, std::vector<int>& load) {
    list_profits(slot);
    for (int operation : barred) profits_[operation] = BestLoad::barred;
    load.clear();
    return best_load_.solve(profits_, 10 * steps_of_a_quick_load, load);
}

// How often each slot is used. With a matching the stations go to the slots that gain most, and those that come within
// `softness` get a share, since steps that mend one slot at a time would be slow.
void Worths::choose_stations(double softness) {
    const double most = slots_.most_stations;
    if (slots_.is_numbered) {
        std::fill(uses_.begin(), uses_.end(), 1);
        uses_.back() = std::max(0.0, most - (slots_.count - 1));
        return;
    }
    for (int slot = 0; slot < slots_.count; ++slot) {
        best_gain_[slot] = 0;
        for (int operation : loads_[slot]) best_gain_[slot] += in(slot)[operation] - slots_.is_move(slot, operation);
    }
    double low = 0, high = *std::max_element(best_gain_.begin(), best_gain_.end());
    for (int round = 0; round < 20; ++round) {
        const double rent = (low + high) / 2;
        double used = 0;
        for (int slot = 0; slot < slots_.count; ++slot)
            used += uses_[slot] =
                std::clamp((best_gain_[slot] - rent) / softness, 0.0, slots_.repeats(slot) ? most : 1);
        (used > most ? low : high) = rent;
    }
}

// An operation that no station takes gains worth, and so does the toll of an arc whose order the loads break.
void Worths::step(double length) {
    const int count = model_.count;
    const auto push = [&](std::size_t index, double slope, double least) {
        momentum_[index] = inertia * momentum_[index] + (1 - inertia) * slope;
        if (variables_[index] <= least && momentum_[index] < 0) momentum_[index] = 0;
        variables_[index] = std::clamp(variables_[index] + length * momentum_[index], least, largest_variable);
    };
    std::vector<double>& taken = profits_;
    std::fill(taken.begin(), taken.end(), 0);
    for (int slot = slots_.count - 1; slot >= 0; --slot) {
        std::copy(taken.begin(), taken.end(), &later_[static_cast<std::size_t>(slot) * count]);
        for (int operation : loads_[slot]) taken[operation] += uses_[slot];
    }
    for (int operation = 0; operation < count; ++operation) push(operation, 1 - taken[operation], -largest_variable);
    std::size_t index = count;
    for (int slot = 0; slot + 1 < slots_.count; ++slot) {
        double* later = &later_[static_cast<std::size_t>(slot) * count];
        for (int operation = 0; operation < count; ++operation)
            later[operation] += slot < slots_.anchor[operation] ? 1 - taken[operation] : 0;
        for (const Arc& arc : arcs_) {
            const double slope = later[arc.from] - later[arc.to];
            if (slope > 0 || variables_[index] > 0) push(index, toll_rate * slope, 0);
            ++index;
        }
    }
}

void Worths::tabulate_gains() {
    gains_.assign(slots_.count, std::vector<double>(slots_.most_stations + 1));
    for (int slot = slots_.count - 1; slot >= 0; --slot) {
        const bool may_skip = !slots_.is_numbered && slot + 1 < slots_.count;
        for (int stations = 1; stations <= slots_.most_stations; ++stations)
            gains_[slot][stations] = std::max(best_gain_[slot] + gain(slots_.next(slot), stations - 1),
                                              may_skip ? gain(slot + 1, stations) : 0);
    }
}

}  // namespace taktline
