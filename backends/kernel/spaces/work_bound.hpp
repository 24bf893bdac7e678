// The time that is left to place, setups included, as stations and machines. For plain operations in sequence.
#pragma once

#include "spaces/need.hpp"
#include "spaces/open_station.hpp"

namespace taktline {

class WorkBound {
public:
    // `stations` is a guess at how many the line has; it affects only the bound's strength.
    WorkBound(const Model& model, const OpenStation& station, Amount stations);

    void set_parent(const Word* parent);
    // For a child of that parent, whose open station has this many machines.
    void raise(Need& need, const Word* child, const std::vector<int>& added, int machines) const;

private:
    // A station's first operation has no setup before it. So each operation is charged at most `saving` above its
    // return setup, and each new station earns `saving` back; any value of zero or more is valid.
    struct Work {
        Amount saving = 0;
        std::vector<Amount> left;  // per part
    };

    void rank_setups();
    Amount choose_saving(Amount stations) const;
    Amount shortest_setup_into(int operation, const Word* parent) const;
    Amount charge(int kind, Amount saving) const { return std::min(setup_into_[kind], return_into_[kind] + saving); }

    const Model& model_;
    const OpenStation& station_;
    std::vector<Work> works_;
    std::vector<std::vector<Amount>> times_;  // per part type
    // Per operation, those of other classes that may come right before it, nearest first.
    std::vector<std::vector<int>> sources_;
    // Per setup class. One class costs a setup only once, as its operations follow each other for nothing.
    std::vector<Amount> setup_into_, return_into_;
    std::vector<Word> parts_left_;
};

}  // namespace taktline
