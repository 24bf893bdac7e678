// Column generation: the dual prices of covering the operations with stations, in any order.
//
// No station's operations are worth more than its price and the rents of what it takes: a place in the line, and
// machines of a scarce mode. So what is left costs at least its worth, less the rents of all that is left to take.
// Where nothing has a price, the programme stretches all limits alike, and a positive bound leaves no design.
#pragma once

#include <optional>

#include "bounds/simplex.hpp"
#include "core/control.hpp"
#include "packing/best_station.hpp"

namespace taktline {

struct Duals {
    std::vector<double> worth;  // per operation
    std::vector<double> rents;  // per mode, of a machine
    double place_rent = 0;
    double bound = 0, scale = 1;  // for the whole line; and what a machine usually costs
};

class StationDuals {
public:
    // `places` is the most stations that a design of interest has.
    StationDuals(const Model& model, const LeadingLoad& load, bool is_priced, Amount places);

    // Goes on for about so many steps. Returns those that it took.
    std::uint64_t improve(std::int64_t effort, const Control& control);
    const std::optional<Duals>& best() const { return best_; }

private:
    Simplex start() const;
    double price(int mode, int machines) const;
    void solve_pool();
    Duals current() const;
    // Adds stations that the duals overrate, and returns how many. Makes the duals valid if it could try all.
    std::size_t add_stations(Duals duals, std::int64_t budget);

    const Model& model_;
    const bool is_priced_;
    const Amount places_;
    std::vector<Amount> limits_;  // per mode, then of the stations; the rows after the operations'
    double scale_ = 1, tolerance_ = 1e-4;
    BestStation search_;
    std::optional<Simplex> simplex_;
    std::vector<Simplex::Column> pool_;
    std::optional<Duals> best_;
    std::vector<double> centre_;  // the worths of recent rounds, which steady the next
    std::int64_t budget_ = 3'000, spent_ = 0;
    bool is_done_ = false;
};

}  // namespace taktline
