// Setup times between classes of operations; those of one class have the same setups to and from all others.
#pragma once

#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/bits.hpp"

namespace taktline {

class SetupTimes {
public:
    // A time, and per class the number of its value of the rule's key, or -1 if it has none.
    using Rule = std::pair<Amount, std::vector<int>>;
    // A class, the classes that follow it, and the times.
    using Row = std::tuple<int, std::vector<int>, std::vector<Amount>>;

    SetupTimes(int classes, std::vector<Rule> rules, const std::vector<Row>& rows);

    Amount between(int from, int to) const {
        return matrix_.empty() ? look_up(from, to) : matrix_[static_cast<std::size_t>(from) * classes_ + to];
    }

private:
    Amount look_up(int from, int to) const;

    int classes_;
    std::vector<Rule> rules_;
    std::unordered_map<Amount, Amount> stated_;
    std::vector<Amount> matrix_;
};

}  // namespace taktline
