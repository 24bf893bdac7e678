// What a state still needs, from its open station on. The shares are fractional, for the guide.
#pragma once

#include <cmath>

#include "core/bits.hpp"

namespace taktline {

struct Need {
    Amount stations = 1, machines = 1, workers = 0;
    double station_share = 0, machine_share = 0, worker_share = 0;
    Amount work = 0;  // of the heaviest part type, with setups

    static Amount at_least(double amount) { return static_cast<Amount>(std::ceil(std::fmin(amount, 1e9) - 1e-6)); }

    void raise_stations(double share) {
        stations = std::max(stations, at_least(share));
        station_share = std::max(station_share, share);
    }
    void raise_machines(double share) {
        machines = std::max(machines, at_least(share));
        machine_share = std::max(machine_share, share);
    }
};

}  // namespace taktline
