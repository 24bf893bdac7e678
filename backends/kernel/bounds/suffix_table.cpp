#include "bounds/suffix_table.hpp"

namespace taktline {

void SuffixTable::add(const Word* done, Amount stations, Amount price) {
    if (is_equal(done, model_.everything.data(), model_.words)) {
        // These come while the layer before is still being added, so they are kept apart.
        if (price < whole_price_) finished_.emplace_back(stations, whole_price_ = price);
        return;
    }
    if (batches_.empty() || batches_.back().stations != stations || batches_.back().prices.size() == 64)
        batches_.push_back({stations, 0, {}, Bits(model_.count)});
    Batch& batch = batches_.back();
    int count = 0;
    for_each(done, model_.words, [&](int operation) {
        batch.holding[operation] |= Word{1} << batch.prices.size();
        ++count;
    });
    batch.most_done = std::max(batch.most_done, count);
    batch.prices.push_back(price);
}

Amount SuffixTable::price_after(const Word* done, Amount stations, std::uint64_t& work) {
    for (int w = 0; w < model_.words; ++w) left_[w] = model_.everything[w] & ~done[w];
    // A state holds its operations' predecessors, so the last ones stand for all.
    lasts_.clear();
    int count = 0;
    for_each(left_.data(), model_.words, [&](int operation) {
        ++count;
        if (!intersects(model_.after[operation], left_.data(), model_.words)) lasts_.push_back(operation);
    });
    if (!count) return 0;
    work += count / 2;
    Amount least = unlimited;
    for (const auto& [used, price] : finished_)
        if (used <= stations) least = price;
    for (const Batch& batch : batches_) {
        if (batch.stations > stations) break;
        if (batch.most_done < count) continue;
        Word states = ~Word{0};
        for (int operation : lasts_) states &= batch.holding[operation];
        for_each_bit(states, [&](int state) { least = std::min(least, batch.prices[state]); });
        ++work;
    }
    return least;
}

}  // namespace taktline
