// Bounds for crews. Without waiting, each worker is a bin, and so is each side; a chain is done by one at a time.
#pragma once

#include "spaces/need.hpp"
#include "spaces/open_station.hpp"

namespace taktline {

class CrewBound {
public:
    CrewBound(const Model& model, const OpenStation& station);

    // In workers: how much sooner the operation should go for being large, or for what waits for it.
    double urgency(int operation, double large, double deep) const;
    void set_parent(const Word* parent);
    // For a child of that parent, whose open station has this many machines.
    void raise(Need& need, const Word* child, const std::vector<int>& added, int machines) const;

private:
    void find_tails();
    void raise_for_part(Need& need, const Word* child, const std::vector<int>& added, int part) const;
    // The operation's only side, or the number of sides if it has a choice.
    int column(int operation) const;

    const Model& model_;
    const OpenStation& station_;
    const Fields& at_;
    const Amount full_;
    const bool applies_;
    // For one part type: the time from an operation's start to the line's end, with each station counted in full.
    std::vector<Amount> tails_;
    std::vector<int> by_tail_;
    std::vector<Amount> left_;  // per part type and column
    std::size_t first_by_tail_ = 0;
};

}  // namespace taktline
