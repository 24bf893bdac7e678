// For each suffix of a list of times, the totals that its subsets reach.
#pragma once

#include <vector>

#include "core/bits.hpp"

namespace taktline {

class SubsetSums {
public:
    void build(const std::vector<Amount>& times, Amount most) {
        const std::size_t count = times.size();
        totals_.assign(count + 1, 0);
        for (std::size_t rank = count; rank-- > 0;) totals_[rank] = totals_[rank + 1] + times[rank];
        // Long suffixes reach nearly every total, so only the short ones are worth a table.
        words_ = most < 64 * most_words ? static_cast<int>(most / 64) + 1 : 0;
        first_row_ = count - std::min<std::size_t>(count, words_ ? most_rows : 0);
        rows_.assign((count - first_row_ + 1) * words_, 0);
        if (!words_) return;
        row(count)[0] = 1;
        for (std::size_t rank = count; rank-- > first_row_;) {
            const Word* without = row(rank + 1);
            Word* with = row(rank);
            const int whole = static_cast<int>(times[rank] / 64), part = static_cast<int>(times[rank] % 64);
            std::copy_n(without, words_, with);
            for (int w = whole; w < words_; ++w) with[w] |= without[w - whole] << part;
            for (int w = whole + 1; w < (part ? words_ : 0); ++w) with[w] |= without[w - whole - 1] >> (64 - part);
        }
    }

    // False only if no subset of the items from `rank` on adds up to between `least` and `most`.
    bool reaches(std::size_t rank, Amount least, Amount most) {
        if (least <= 0) return true;
        if (totals_[rank] < least) return false;
        if (!words_ || rank < first_row_) return true;
        const Word* sums = row(rank);
        Amount w = least / 64;
        Word found = sums[w] & ~Word{0} << least % 64;
        while (!found && w < most / 64) found = sums[++w];
        return found && w * 64 + lowest_bit(found) <= most;
    }

    std::size_t work() const { return rows_.size() / 4; }

private:
    static constexpr int most_words = 512;
    static constexpr std::size_t most_rows = 24;

    Word* row(std::size_t rank) { return rows_.data() + (rank - first_row_) * words_; }

    int words_ = 0;
    std::size_t first_row_ = 0;
    std::vector<Amount> totals_;
    Bits rows_;
};

}  // namespace taktline
