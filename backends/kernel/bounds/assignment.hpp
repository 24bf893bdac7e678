// The dual prices of the assignment problem, by shortest augmenting paths.
#pragma once

#include <vector>

#include "core/bits.hpp"

namespace taktline {

// For a square matrix of costs, row after row: each row's price in an optimal dual. None is negative.
inline std::vector<Amount> row_prices(const std::vector<Amount>& costs, int size) {
    std::vector<Amount> of_row(size + 1), of_column(size + 1), distance;
    std::vector<int> row_at(size + 1), came_from(size + 1);
    std::vector<char> reached;
    for (int row = 1; row <= size; ++row) {
        distance.assign(size + 1, unlimited);
        reached.assign(size + 1, false);
        int column = 0;
        for (row_at[0] = row; row_at[column];) {
            reached[column] = true;
            const int from = row_at[column];
            int nearest = 0;
            for (int other = 1; other <= size; ++other) {
                if (reached[other]) continue;
                const Amount cost =
                    costs[static_cast<std::size_t>(from - 1) * size + other - 1] - of_row[from] - of_column[other];
                if (cost < distance[other]) distance[other] = cost, came_from[other] = column;
                if (!nearest || distance[other] < distance[nearest]) nearest = other;
            }
            const Amount step = distance[nearest];
            for (int other = 0; other <= size; ++other) {
                if (reached[other]) of_row[row_at[other]] += step, of_column[other] -= step;
                if (!reached[other]) distance[other] -= step;
            }
            column = nearest;
        }
        for (; column; column = came_from[column]) row_at[column] = row_at[came_from[column]];
    }
    return {of_row.begin() + 1, of_row.end()};
}

}  // namespace taktline
