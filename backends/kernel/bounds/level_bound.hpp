// The simultaneous stations that the operations left need, or those of one part type. Operations with a tail of
// `level` or more cannot use the last `level - 1` of them, and must fit into the others.
#pragma once

#include "bounds/measures.hpp"

namespace taktline {

class LevelBound {
public:
    LevelBound(const Model& model, const std::vector<Measure>& measures, Word parts);

    const std::vector<int>& tails() const { return tails_; }
    const std::vector<int>& by_tail() const { return by_tail_; }

    // Returns the bound for this state.
    Amount set_parent(const Word* done);
    // For the parent with one more station. That lowers each level's need by at most one, so only the levels that set
    // the parent's bound are looked at again.
    Amount after(const std::vector<int>& station) const;
    // A smooth form of that, for guides.
    double share_after(const std::vector<int>& station) const;

private:
    // The bound falls only if the station takes this much of the weight at this level or above.
    struct Critical {
        const Amount* weights;
        int level;
        Amount weight;
    };

    const Model& model_;
    std::vector<Measure> measures_;
    std::vector<int> tails_, by_tail_;
    std::vector<double> shares_;
    Amount stations_ = 0;
    double share_ = 0;
    std::vector<Critical> critical_;
};

}  // namespace taktline
