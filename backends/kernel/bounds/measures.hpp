// Amounts that operations bring to a station, of which it can take only so much.
#pragma once

#include <vector>

#include "core/model.hpp"

namespace taktline {

// In every valid station the operations' weights add up to at most `room`.
struct Measure {
    std::vector<Amount> weights;
    Amount room = 1;

    Amount total() const;
    Amount stations() const { return divide_up(total(), room); }
    double share() const { return static_cast<double>(total()) / static_cast<double>(room); }
};

// Per operation, its time and the shortest setup or return setup that can lead into it. For plain sequential lines.
std::vector<Amount> least_work(const Model& model);

// Count, size and, where times add up, each part's work. Only those that can bind.
std::vector<Measure> station_measures(const Model& model);

// Per operation, a lower bound on the stations from its own to the end of the line that hold one of `among`.
std::vector<int> station_tails(const Model& model, const std::vector<Measure>& measures, const Word* among);

// Per operation, the least price of a tool that does it, added along the dearest chain that starts with it.
std::vector<Amount> tool_price_tails(const Model& model);

}  // namespace taktline
