// Finds the most valuable station that a line can have anywhere: the pricing step of column generation.
// A station holds whatever lies between two of its operations, and their mates.
#pragma once

#include <functional>

#include "packing/side_rules.hpp"

namespace taktline {

class BestStation {
public:
    // Gets a station's operations, and what its touched sets cost on one machine.
    using Found = std::function<void(const std::vector<int>&, Amount)>;

    BestStation(const Model& model, const LeadingLoad& load);

    // A station's value is that of its operations, less the price of its sets. Reports stations of rising value above
    // `floor`, and returns a value that none exceeds; infinite if `budget` ran out.
    double search(int mode, int machines, const std::vector<double>& values, double floor, double tolerance,
                  std::int64_t& budget, const Found& found);

private:
    struct Candidate {
        int operation;
        double value, rate;
    };

    void branch(int depth, Amount idle, double bulk_left, double value, Amount paid);
    void list_candidates(int depth, std::size_t from, Amount idle);
    bool may_join(int depth, int operation, Amount idle) const;
    bool take(int depth, int operation, Amount& idle, double& bulk_left, double& value, Amount& paid);
    double most_from(const std::vector<Candidate>& candidates, std::size_t from, double bulk_left) const;

    const Model& model_;
    const LeadingLoad& load_;
    SideRules rules_;
    std::vector<double> tightness_;  // of the leading load, then of each capacity
    SetTable mates_;

    const Amount* times_ = nullptr;
    const std::vector<double>* values_ = nullptr;
    const Found* found_ = nullptr;
    std::vector<double> bulk_;  // one weight in place of the load and the capacities
    int machines_ = 1;
    double best_ = 0, tolerance_ = 0;
    std::int64_t budget_ = 0;
    std::vector<int> station_, sharers_;
    Bits held_, passed_;
    // Per depth: what precedes the station's operations, what follows them, and what may still join.
    SetTable earlier_, later_;
    std::vector<std::vector<Candidate>> candidates_;
};

}  // namespace taktline
