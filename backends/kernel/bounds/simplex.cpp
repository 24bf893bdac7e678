#include "bounds/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace taktline {

namespace {
constexpr double tolerance = 1e-8, least_pivot = 1e-6;
}

Simplex::Simplex(const std::vector<double>& demands, const std::vector<double>& unit_costs)
    : rows_(static_cast<int>(demands.size())),
      demands_(demands),
      values_(demands),
      duals_(unit_costs),
      direction_(rows_),
      inverse_(static_cast<std::size_t>(rows_) * rows_) {
    for (int row = 0; row < rows_; ++row) {
        inverse_[static_cast<std::size_t>(row) * rows_ + row] = 1;
        // Uneven demands keep degenerate pivots from going round in circles.
        values_[row] += 1e-6 * (1 + std::fmod(row * 0.6180339887, 1.0));
    }
}

double Simplex::value() const {
    return std::inner_product(demands_.begin(), demands_.end(), duals_.begin(), 0.0);
}

double Simplex::reduced_cost(const Column& column) const {
    double cost = column.cost;
    for (const auto& [row, amount] : column.entries) cost -= duals_[row] * amount;
    return cost;
}

bool Simplex::enter(const Column& column) {
    const double gain = reduced_cost(column);
    if (!(gain < -tolerance)) return false;
    std::fill(direction_.begin(), direction_.end(), 0);
    for (const auto& [row, amount] : column.entries) {
        const double* source = &inverse_[static_cast<std::size_t>(row) * rows_];
        for (int basic = 0; basic < rows_; ++basic) direction_[basic] += amount * source[basic];
    }
    // Of the rows that nearly tie for leaving, the largest pivot does the least harm to the inverse.
    double step = HUGE_VAL;
    for (int basic = 0; basic < rows_; ++basic)
        if (direction_[basic] > least_pivot)
            step = std::min(step, (std::max(0.0, values_[basic]) + 1e-9) / direction_[basic]);
    int leaving = -1;
    for (int basic = 0; basic < rows_; ++basic)
        if (direction_[basic] > (leaving < 0 ? least_pivot : direction_[leaving]) &&
            values_[basic] <= step * direction_[basic])
            leaving = basic;
    if (leaving < 0) return false;
    const double pivot = direction_[leaving];
    values_[leaving] = std::max(0.0, values_[leaving]);
    const auto eliminate = [&](double* target) {
        const double factor = target[leaving] / pivot;
        if (factor == 0) return factor;
        for (int basic = 0; basic < rows_; ++basic) target[basic] -= factor * direction_[basic];
        return target[leaving] = factor;
    };
    eliminate(values_.data());
    for (int row = 0; row < rows_; ++row)
        duals_[row] += gain * eliminate(&inverse_[static_cast<std::size_t>(row) * rows_]);
    return true;
}

void Simplex::allow_surplus(int first_rows) {
    for (int pivots = 0; pivots < rows_; ++pivots) {
        const int row =
            static_cast<int>(std::min_element(duals_.begin(), duals_.begin() + first_rows) - duals_.begin());
        if (!enter({0, {{row, -1}}})) return;
    }
}

}  // namespace taktline
