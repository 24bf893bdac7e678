// Finds, among sets of finished operations, the supersets of another: 64 sets at a time, one word per operation.
#pragma once

#include <utility>
#include <vector>

#include "core/model.hpp"

namespace taktline {

class SupersetIndex {
public:
    explicit SupersetIndex(const Model& model) : model_(model) {}

    void append(const Word* done) {
        if (size_ % 64 == 0) batches_.emplace_back(model_.count);
        for_each(done, model_.words, [&](int operation) { batches_.back()[operation] |= Word{1} << size_ % 64; });
        ++size_;
    }

    // Whether `accept` takes some entry that holds all of `done`. Only recent entries are tried: they are the likely
    // ones, and that keeps a pass from growing with the square of its width.
    template <class Accept>
    bool any_superset(const Word* done, Accept&& accept) {
        // A finished set holds its members' predecessors, so its last operations stand for all of it.
        lasts_.clear();
        for_each(done, model_.words, [&](int operation) {
            if (!intersects(model_.after[operation], done, model_.words)) lasts_.push_back(operation);
        });
        work_ += model_.count / 2;
        const std::size_t oldest = batches_.size() - std::min(batches_.size(), most_batches);
        for (std::size_t batch = batches_.size(); batch-- > oldest;) {
            Word entries = ~Word{0};
            for (int operation : lasts_) entries &= batches_[batch][operation];
            work_ += 1 + lasts_.size() / 8;
            for (; entries; entries &= entries - 1, ++work_)
                if (accept(batch * 64 + lowest_bit(entries))) return true;
        }
        return false;
    }

    std::uint64_t take_work() { return std::exchange(work_, 0); }

private:
    static constexpr std::size_t most_batches = 512;

    const Model& model_;
    std::vector<Bits> batches_;
    std::size_t size_ = 0;
    std::vector<int> lasts_;
    std::uint64_t work_ = 0;
};

}  // namespace taktline
