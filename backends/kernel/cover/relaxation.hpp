// A Lagrangian bound on the price of the blocks: each operation has a reward for being covered, and each station a toll
// for its places. Any rewards and any tolls of zero or more give a valid bound; subgradient steps look for a good one.
#pragma once

#include <vector>

#include "cover/selection.hpp"

namespace taktline {

struct Multipliers {
    std::vector<double> rewards, tolls;
};

class Relaxation {
public:
    explicit Relaxation(const Catalogue& catalogue);

    Multipliers first_multipliers(int stations) const;
    // Improves the multipliers, until the bound reaches `enough` or the steps run out, and returns the bound.
    double improve(const Selection& selection, Multipliers& multipliers, double enough, int steps, std::uint64_t& work);
    // After `improve`, for an open block: choosing it adds this to the bound if positive, and ruling it out subtracts
    // it if negative.
    double reduced_price(int block) const { return reduced_[block]; }
    // After `improve`: about how much of the block the relaxed solution uses, from 0 to 1.
    double usage(int block) const { return usage_[block]; }

private:
    struct Column {
        int block, window, start, end;
        double price;
    };

    void gather(const Selection& selection);
    double evaluate(const Multipliers& multipliers);

    const Catalogue& catalogue_;
    int stations_ = 0;
    double places_ = 0, chosen_price_ = 0;
    std::vector<Column> columns_;
    std::vector<const Column*> taken_;
    std::vector<int> by_size_, entries_, rows_, chosen_windows_, cheapest_station_;
    std::vector<double> reduced_, usage_, least_toll_;
    Multipliers trial_, slope_, direction_;
};

}  // namespace taktline
