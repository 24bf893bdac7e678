// A Lagrangian bound on sharing the work out among the modes, as unrelated parallel machines.
//
// Each mode has a rate for one machine's time, and each operation is worth its cheapest share of a machine. A scarce
// mode's rate may rise above its price, and its machines that are left are then paid back the difference. For any such
// rates, the worth less that rebate is a bound on the price. With all prices 0, a positive bound leaves no design.
#pragma once

#include <cmath>

#include "core/model.hpp"

namespace taktline {

// The load that limits most: the mean if there is one, else the heaviest part type's. Without setups.
struct LeadingLoad {
    explicit LeadingLoad(const Model& model);

    int part = -1;                             // -1 for the mean
    std::vector<std::vector<Amount>> weights;  // per mode and operation; `unlimited` where it can never fit
    std::vector<std::vector<Amount>> rooms;    // per mode and number of machines, from 1
};

class ModeRates {
public:
    // With `is_priced`, the rates start from the prices of stations, machines and modes.
    ModeRates(const Model& model, const LeadingLoad& load, bool is_priced);

    // Improves the rates for the operations that are left and the machines that each mode has left.
    // Returns the bound; infinite if no mode is left for some operation.
    double optimise(const std::vector<int>& operations, const std::vector<Amount>& machines, int rounds);

    // With the best rates found. `without` is a mode that has run out, or -1.
    double worth(int operation, int without) const {
        return without == cheapest_[operation] ? second_[operation] : first_[operation];
    }
    double second(int operation) const { return second_[operation]; }
    double rebate(int mode) const { return rates_[mode] - prices_[mode]; }
    double rebates() const { return rebates_; }
    // For a tick of the leading load.
    double tick_rate(int mode) const { return rates_[mode] / machine_room_[mode]; }
    double usual_price() const { return usual_price_; }
    // Whether every mode that is left is scarce.
    bool covers_all() const { return covers_all_; }
    // A bound made of these rates, less a margin far above its rounding error.
    double certain(double bound) const { return bound - 1e-9 * (std::abs(bound) + rebates_ + usual_price_) - 1e-6; }
    // Makes the rates of now the start of every later `optimise`.
    void keep() { start_ = rates_; }

    static constexpr double endless = 1e30;

private:
    double evaluate(const std::vector<int>& operations, const std::vector<Amount>& machines);

    const int modes_;
    const bool is_priced_;
    std::vector<double> machine_room_, prices_, start_, rates_, best_, demand_;
    std::vector<double> shares_;  // per operation and mode, of one machine
    std::vector<double> first_, second_;
    std::vector<int> cheapest_, alive_;
    double rebates_ = 0, usual_price_ = 1;
    bool covers_all_ = false;
};

}  // namespace taktline
