// Measures that follow from another by bin packing. They hold wherever it does, as they ignore all other rules.
#pragma once

#include <optional>

#include "bounds/measures.hpp"
#include "core/control.hpp"

namespace taktline {

// The strongest few of the dual feasible functions of Fekete and Schepers, and of Martello and Toth.
std::vector<Measure> rounded_measures(const Measure& base, std::size_t most);

// About how many simple steps `priced_measure` takes.
double priced_effort(const Measure& base);

// The dual prices of the bin-packing programme of Gilmore and Gomory; none if it would take more than `effort`.
std::optional<Measure> priced_measure(const Measure& base, double effort, const Control& control);

}  // namespace taktline
