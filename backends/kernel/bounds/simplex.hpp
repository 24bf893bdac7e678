// A small dense simplex for column generation: minimise cost, with each row's columns adding up to its demand.
// Callers use only its dual prices, and make them valid in whole numbers, so rounding here can cost strength but not
// truth. A library solver would take longer to load than these programmes take to solve.
#pragma once

#include <utility>
#include <vector>

namespace taktline {

class Simplex {
public:
    struct Column {
        double cost = 0;
        std::vector<std::pair<int, double>> entries;
    };

    // Starts from one unit column for each row, at these costs.
    Simplex(const std::vector<double>& demands, const std::vector<double>& unit_costs);

    const std::vector<double>& duals() const { return duals_; }
    double value() const;
    double reduced_cost(const Column& column) const;
    // Brings the column into the basis if that can lower the cost.
    bool enter(const Column& column);
    // Lets rows exceed their demand: enters surplus columns until no dual price is negative.
    void allow_surplus() { allow_surplus(rows_); }
    void allow_surplus(int first_rows);

private:
    int rows_;
    std::vector<double> demands_, values_, duals_, direction_;
    std::vector<double> inverse_;  // column after column
};

}  // namespace taktline
