#include "core/setups.hpp"

namespace taktline {

namespace {
constexpr int most_classes_in_a_matrix = 2048;  // 32 MB
}

SetupTimes::SetupTimes(int classes, std::vector<Rule> rules, const std::vector<Row>& rows)
    : classes_(classes), rules_(std::move(rules)) {
    if (classes <= most_classes_in_a_matrix) {
        matrix_.reserve(static_cast<std::size_t>(classes) * classes);
        for (int from = 0; from < classes; ++from)
            for (int to = 0; to < classes; ++to) matrix_.push_back(look_up(from, to));
    }
    for (const auto& [from, targets, times] : rows) {
        for (std::size_t cell = 0; cell < targets.size(); ++cell) {
            const Amount pair = Amount{from} * classes + targets[cell];
            (matrix_.empty() ? stated_[pair] : matrix_[pair]) = times[cell];
        }
    }
}

Amount SetupTimes::look_up(int from, int to) const {
    if (const auto stated = stated_.find(Amount{from} * classes_ + to); stated != stated_.end()) return stated->second;
    Amount total = 0;
    for (const auto& [time, values] : rules_)
        if (values[from] >= 0 && values[to] >= 0 && values[from] != values[to]) total += time;
    return total;
}

}  // namespace taktline
