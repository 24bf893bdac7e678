// Amounts that operations bring to a station, of which it can take only so much.
#pragma once

#include <vector>

#include "core/model.hpp"

namespace taktline {

// Per operation, its time and the shortest setup or return setup that can lead into it. For plain sequential lines.
std::vector<Amount> least_work(const Model& model);

// With any mode.
Amount least_time(const Model& model, int operation, int part);

// What handling adds to any station's mean load.
Amount least_handling(const Model& model);

// The capacities and, where a step is one operation, each part's work and the mean. Only those that can bind.
std::vector<Measure> station_measures(const Model& model);

// Per operation, a lower bound on the stations from its own to the end of the line that hold one of `among`.
std::vector<int> station_tails(const Model& model, const std::vector<Measure>& measures, const Word* among);

// Per operation, the least price of a tool that does it, added along the dearest chain that starts with it.
std::vector<Amount> tool_price_tails(const Model& model);

}  // namespace taktline
