// What is left after a state of the packing search, and so what its next station must take, and is worth.
#pragma once

#include <optional>
#include <utility>

#include "packing/plan.hpp"
#include "packing/station_duals.hpp"
#include "spaces/ledger.hpp"
#include "spaces/set_bound.hpp"

namespace taktline {

// What a station's operations add up to. `worth` lowers the guide, `value` the bound of the modes' rates,
// and `dual` that of the stations' duals.
struct Gain {
    double worth = 0, value = 0, dual = 0;

    Gain operator+(const Gain& other) const { return {worth + other.worth, value + other.value, dual + other.dual}; }
};

class Outlook {
public:
    Outlook(const Model& model, const Fields& fields, const Ledger& ledger, Plan& plan);

    // Returns a lower bound on the price of every design.
    Amount prepare(std::size_t width, Random& random, const Control& control);
    // Each returns false if nothing below the cutoff follows.
    bool set_parent(const Word* parent, Amount cutoff);
    bool set_station(int mode, int machines);

    const std::vector<int>& operations() const { return operations_; }  // that are left, by rank
    bool is_due(int operation) const {
        return plan_.tails[operation] > stations_left_ || (!latest_.empty() && latest_[operation] <= number_) ||
               (last_of_mode_ >= 0 && rates_->worth(operation, last_of_mode_) >= ModeRates::endless / 2);
    }
    const Gain& gain(int operation) const { return gains_[operation]; }
    double worth_of_price(Amount price) const { return static_cast<double>(price) / unit_; }
    // The station must take so much of the leading load, and so much value.
    Amount least_load() const;
    double least_value() const { return least_value_; }
    double least_dual() const { return least_dual_; }
    double guide(const Gain& gain) const { return guide_ - gain.worth; }
    // For the child with this station, whose touched sets cost `paid` on each machine.
    Amount bound(const Word* child, const std::vector<int>& station, const Word* touched, Amount paid,
                 const Gain& gain) const;
    std::uint64_t take_work() { return std::exchange(work_, 0); }

private:
    void improve_duals(std::size_t width, const Control& control);
    double dual_bound(Amount stations) const;
    bool sum_measures();
    bool find_deadlines();
    void rate_station(int mode);

    const Model& model_;
    const Fields& at_;
    const Ledger& ledger_;
    Plan& plan_;
    SetBound sets_;
    SetTable set_members_;
    Amount cheapest_machine_, cheapest_station_, machine_room_ = 1;
    bool is_priced_ = false, has_set_prices_ = false, is_tuned_ = false;
    int rounds_ = 0;
    std::optional<ModeRates> rates_;
    std::optional<StationDuals> generation_;
    std::optional<Duals> duals_;
    double trust_ = 0;      // how far the guide follows the duals
    double of_credit_ = 1;  // below 1, it favours what is free
    double of_second_ = 0;  // and how far an operation's second-best mode
    double unit_ = 1;       // the price that counts 1 in the guide
    std::vector<double> shares_, bonuses_;
    std::vector<Gain> gains_;

    const Word* parent_ = nullptr;
    std::vector<int> operations_, latest_;
    std::vector<Amount> left_, machines_left_, by_deadline_;
    std::vector<std::pair<int, Amount>>
        dues_;  // a station number, and what the next must take of all that is due by it
    Amount cutoff_ = 0, number_ = 0, stations_left_ = 0, sets_left_ = 0, credit_ = 0;
    double worth_left_ = 0, dual_left_ = 0, rents_left_ = 0, dual_margin_ = 0;
    std::uint64_t work_ = 0;

    int machines_ = 1, last_of_mode_ = -1;
    Amount price_ = 0;  // with the station and the credit, but for its sets
    double guide_ = 0, value_left_ = 0, least_value_ = 0, rest_by_duals_ = 0, least_dual_ = 0;
};

}  // namespace taktline
