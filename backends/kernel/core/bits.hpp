// Sets of small numbers as runs of machine words. The length is known only at run time, so no line is too long.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace taktline {

using Word = std::uint64_t;
using Amount = std::int64_t;
using Bits = std::vector<Word>;

// Above every real load or price, and small enough to add to one.
constexpr Amount unlimited = Amount{1} << 61;

constexpr int words_for(int items) {
    return (items + 63) / 64;
}

constexpr Amount divide_up(Amount amount, Amount room) {
    return amount <= 0 ? 0 : (amount - 1) / room + 1;
}

inline int lowest_bit(Word word) {
#ifdef _MSC_VER
    unsigned long index;
    _BitScanForward64(&index, word);
    return static_cast<int>(index);
#else
    return __builtin_ctzll(word);
#endif
}

inline bool has(const Word* set, int item) {
    return set[item >> 6] >> (item & 63) & 1;
}

inline void insert(Word* set, int item) {
    set[item >> 6] |= Word{1} << (item & 63);
}

inline void erase(Word* set, int item) {
    set[item >> 6] &= ~(Word{1} << (item & 63));
}

inline bool is_subset(const Word* part, const Word* whole, int words) {
    for (int w = 0; w < words; ++w)
        if (part[w] & ~whole[w]) return false;
    return true;
}

inline bool intersects(const Word* first, const Word* second, int words) {
    for (int w = 0; w < words; ++w)
        if (first[w] & second[w]) return true;
    return false;
}

inline bool is_empty(const Word* set, int words) {
    return !intersects(set, set, words);
}

inline bool is_equal(const Word* first, const Word* second, int words) {
    for (int w = 0; w < words; ++w)
        if (first[w] != second[w]) return false;
    return true;
}

inline void unite(Word* set, const Word* other, int words) {
    for (int w = 0; w < words; ++w) set[w] |= other[w];
}

inline void subtract(Word* set, const Word* other, int words) {
    for (int w = 0; w < words; ++w) set[w] &= ~other[w];
}

template <class Visit>
void for_each_bit(Word word, Visit&& visit) {
    for (; word; word &= word - 1) visit(lowest_bit(word));
}

template <class Visit>
void for_each(const Word* set, int words, Visit&& visit) {
    for (int w = 0; w < words; ++w)
        for (Word word = set[w]; word; word &= word - 1) visit(w * 64 + lowest_bit(word));
}

template <class Visit>
void for_each_outside(const Word* set, const Word* outside, int words, Visit&& visit) {
    for (int w = 0; w < words; ++w)
        for (Word word = set[w] & ~outside[w]; word; word &= word - 1) visit(w * 64 + lowest_bit(word));
}

inline int count_between(const Word* set, int first, int end) {
    int count = 0;
    for (int w = first / 64; w * 64 < end; ++w) {
        Word word = set[w] & (w == first / 64 ? ~Word{0} << first % 64 : ~Word{0});
        if (end < (w + 1) * 64) word &= (Word{1} << end % 64) - 1;
        for (; word; word &= word - 1) ++count;
    }
    return count;
}

inline Bits full_set(int items) {
    Bits set(words_for(items));
    for (int item = 0; item < items; ++item) insert(set.data(), item);
    return set;
}

// A row of sets over the same items.
class SetTable {
public:
    SetTable() = default;
    SetTable(int rows, int items) : words_(words_for(items)), bits_(static_cast<std::size_t>(rows) * words_) {}

    Word* operator[](int row) { return bits_.data() + static_cast<std::size_t>(row) * words_; }
    const Word* operator[](int row) const { return bits_.data() + static_cast<std::size_t>(row) * words_; }

private:
    int words_ = 0;
    Bits bits_;
};

}  // namespace taktline
