// The time that is left to place, setups included, as stations and machines. For plain operations in sequence.
//
// A station's classes of setup form a circle, closed by the return setup. So each class that is left must be entered
// from another, unless it has whole machines to itself and leaves the rest of them idle.
#pragma once

#include "spaces/need.hpp"
#include "spaces/open_station.hpp"

namespace taktline {

class WorkBound {
public:
    // `stations` is a guess at how many the line has; it affects only the bound's strength.
    WorkBound(const Model& model, const OpenStation& station, Amount stations);

    // A wider pass is worth the prices of an assignment of successors.
    void sharpen(std::size_t width);
    void set_parent(const Word* parent);
    // For a child of that parent, whose open station has this many machines.
    void raise(Need& need, const Word* child, const std::vector<int>& added, int machines) const;

private:
    struct Source {
        int operation;
        Amount cost;
    };
    // One way to charge for setups. Each return setup costs `saving` more, which each station earns back; and each
    // class pays its `exits` whatever follows it, which the next then need not. Any such amounts are valid.
    struct Charges {
        Amount saving = 0;
        std::vector<Amount> exits;                 // per class
        std::vector<std::vector<Source>> sources;  // per operation, those of other classes that may precede it
        std::vector<Amount> returns, own_returns;  // per class: the least return into it from another, and from itself
        // For the parent.
        std::vector<Amount> entries;  // per class
        std::vector<Amount> left;     // per part
    };

    Charges charges_with(Amount saving, std::vector<Amount> exits) const;
    Amount choose_saving() const;
    Amount cheapest_entry(const Charges& charges, int operation, const Word* parent) const;
    Amount idle_when_alone(Amount work) const;
    Amount closing(const Charges& charges, int part, int first, int last) const;

    const Model& model_;
    const OpenStation& station_;
    const Amount stations_;
    int classes_ = 0;  // 0 where setups are not counted
    bool is_sharp_ = false;
    std::vector<Charges> charges_;
    std::vector<std::vector<Amount>> times_;  // per part type
    // For the parent, per class.
    std::vector<Word> parts_left_;
    std::vector<Amount> work_left_;
};

}  // namespace taktline
