// What a complete search of some of the operations, from the line's other end, has learnt: the least price of
// doing those of them that a state has left. Leaving operations out never makes a line dearer, so that is a bound.
#pragma once

#include <vector>

#include "core/model.hpp"

namespace taktline {

class SuffixTable {
public:
    // The model of that search; its `everything` is the operations that it took.
    explicit SuffixTable(const Model& model) : model_(model), left_(model.words) {}

    // States must come in order of their stations.
    void add(const Word* done, Amount stations, Amount price);
    // The least price of a state that did all of them; `unlimited` if there is none.
    Amount whole_price() const { return whole_price_; }
    // `unlimited` if the search met no way to do what is left, within these stations and its own cutoff.
    Amount price_after(const Word* done, Amount stations, std::uint64_t& work);

private:
    // Up to 64 states with the same stations.
    struct Batch {
        Amount stations;
        int most_done = 0;
        std::vector<Amount> prices;
        Bits holding;  // per operation, the states that have done it
    };

    const Model& model_;
    std::vector<Batch> batches_;
    std::vector<std::pair<Amount, Amount>> finished_;  // stations and price
    Amount whole_price_ = unlimited;
    Bits left_;
    std::vector<int> lasts_;
};

}  // namespace taktline
