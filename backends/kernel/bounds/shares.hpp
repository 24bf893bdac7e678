// Splits the blocks' amounts among their operations, so that no block's operations hold more than its amount.
// The shares of any set of operations then bound the amount of the blocks that do exactly that set.
#pragma once

#include <vector>

#include "cover/catalogue.hpp"

namespace taktline {

// The dual prices of the set-partitioning programme, or an even split where that is too large to solve.
std::vector<Amount> best_shares(const Catalogue& catalogue, const std::vector<Amount>& amounts);

// Raises the shares of the operations in `order` as far as the `live` blocks allow. `slack` is set for those blocks.
void raise_shares(const Catalogue& catalogue, const std::vector<Amount>& amounts, const Word* live,
                  const std::vector<int>& order, std::vector<Amount>& shares, std::vector<Amount>& slack);

}  // namespace taktline
