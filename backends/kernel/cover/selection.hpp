// A partial choice of blocks for a line of simultaneous stations, with what it implies for a given number of them.
#pragma once

#include <vector>

#include "cover/catalogue.hpp"

namespace taktline {

class Selection {
public:
    Selection(const Catalogue& catalogue, int stations);

    int stations() const { return stations_; }
    const Word* open() const { return open_.data(); }  // blocks neither chosen nor ruled out
    const Word* uncovered() const { return uncovered_.data(); }
    const std::vector<int>& chosen() const { return chosen_; }
    const Word* mates(int operation) const { return mates_[operation]; }
    // The stations that a block may be in, from 0.
    int first(int block) const { return windows_[block].first; }
    int last(int block) const { return stations_ - 1 - windows_[block].second; }

    void choose(int block);
    void rule_out(int block) { erase(open_.data(), block); }
    // Draws the consequences. False if no design is left.
    bool propagate(std::uint64_t& work);

private:
    void share_station(const std::vector<int>& operations);
    bool spread_along_chains();
    void filter_blocks();
    bool filter_operations(bool& changed);

    const Catalogue* catalogue_;
    int stations_;
    bool failed_ = false;
    Bits open_, uncovered_;
    std::vector<int> chosen_;
    SetTable mates_, earlier_, later_;          // per operation: in its station, in an earlier one, in a later one
    std::vector<int> ahead_, behind_;           // per operation: the fewest stations before and after its own
    std::vector<std::pair<int, int>> windows_;  // the same per block
    Bits scratch_;
};

}  // namespace taktline
