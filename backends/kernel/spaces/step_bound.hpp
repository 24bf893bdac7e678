// Bounds and guides for the general search. It sums what is left once for a parent; each child costs little more.
#pragma once

#include "bounds/measures.hpp"
#include "core/space.hpp"
#include "spaces/crew_bound.hpp"
#include "spaces/mode_bound.hpp"
#include "spaces/set_bound.hpp"
#include "spaces/work_bound.hpp"

namespace taktline {

struct Estimate {
    Amount bound = unlimited;
    double guide = 0;
};

// Whether an operation may be taken from a later station, though that could leave the station empty.
inline bool fills_stations_early(const Model& model) {
    const unsigned anywhere = with::station_rules | with::loads | with::accounts | with::setups | with::crews;
    const unsigned unless_emptied = model.is_careful ? 0 : with::domains | with::distances;
    return model.tooling == Tooling::plain && model.has_only(anywhere | unless_emptied);
}

class StepBound {
public:
    StepBound(const Model& model, const OpenStation& station);

    Amount prepare(std::size_t width, Random& random, const Control& control);
    double urgency(int operation) const { return urgency_[operation]; }
    // Returns the work that it took.
    std::uint64_t set_parent(const Word* parent);
    // For a child of that parent, or for the root with nothing added.
    Estimate estimate(const Word* child, const std::vector<int>& added, bool new_station) const;

private:
    struct Sums {
        Amount left = 0;
        Amount open = 0;
    };

    Amount stations_by_tails(const Word* child) const;
    Amount stations_by_pins(const Word* child) const;
    Amount tool_price_left(const Word* child, const std::vector<int>& added, double& guide) const;
    Amount activation_left(const Word* child, double& guide) const;
    Amount moves_left(const Word* child, const std::vector<int>& added) const;

    const Model& model_;
    const OpenStation& station_;
    const Fields& at_;
    std::vector<Measure> measures_;
    std::size_t plain_measures_ = 0, priced_measures_ = 0;
    std::vector<int> tails_, by_tail_, by_tool_tail_;
    std::vector<std::vector<int>> part_tails_;
    std::vector<Amount> tool_tails_, tool_shares_;
    WorkBound work_;
    CrewBound crew_;
    ModeBound modes_;
    SetBound sets_;
    std::vector<double> urgency_;
    double of_credit_ = 0;  // below 1, the guide favours what is free
    bool wants_pool_;
    std::size_t next_pool_width_ = 256, pooled_ = 0;
    Amount machine_room_ = 0;  // of the pooled measure, once there is one

    std::vector<Sums> sums_;
    std::size_t first_by_tail_ = 0, first_by_tool_tail_ = 0;
    Amount tool_shares_left_ = 0;
    std::vector<Amount> homes_up_to_;  // per station number, the operations left whose reference is no later
    double urgency_left_ = 0;
};

}  // namespace taktline
