// A bound from every station that the line can have, whatever comes before or after it.
#pragma once

#include <optional>

#include "bounds/measures.hpp"
#include "core/control.hpp"

namespace taktline {

struct PoolResult {
    bool is_complete = false;
    std::optional<Measure> per_machine;  // each station's weight is at most its machines x room
};

// For plain operations in sequence and one part type. Lists the stations, each in its quickest order, and takes the
// dual prices of covering the operations with the fewest machines. Gives up beyond `most_states` partial stations.
PoolResult measure_from_stations(const Model& model, std::size_t most_states, const Control& control);

}  // namespace taktline
