#include "cover/selection.hpp"

#include <utility>

namespace taktline {

Selection::Selection(const Catalogue& catalogue, int stations)
    : catalogue_(&catalogue),
      stations_(stations),
      open_(catalogue.usable),
      uncovered_(catalogue.model.everything),
      mates_(catalogue.model.count, catalogue.model.count),
      earlier_(catalogue.model.before),
      later_(catalogue.model.after),
      ahead_(catalogue.model.count),
      behind_(catalogue.model.count),
      windows_(catalogue.blocks),
      scratch_(3 * catalogue.model.words) {
    for (int operation = 0; operation < catalogue.model.count; ++operation) insert(mates_[operation], operation);
    for (const auto& group : catalogue.model.together) share_station(group);
}

void Selection::choose(int block) {
    const auto& operations = catalogue_->model.tools[block].operations;
    for (int operation : operations) subtract(open_.data(), catalogue_->doing[operation], catalogue_->block_words);
    subtract(uncovered_.data(), catalogue_->operations[block], catalogue_->model.words);
    chosen_.push_back(block);
    if (operations.size() > 1) share_station(operations);
    const Word* mates = mates_[operations.front()];
    for_each(mates, catalogue_->model.words, [&](int mate) {
        for (int w = 0; w < catalogue_->block_words; ++w)
            open_[w] &= ~(catalogue_->doing[mate][w] & catalogue_->conflicts[block][w]);
    });
}

void Selection::share_station(const std::vector<int>& operations) {
    const int words = catalogue_->model.words;
    std::fill(scratch_.begin(), scratch_.end(), 0);
    Word *mates = scratch_.data(), *earlier = mates + words, *later = earlier + words;
    for (int operation : operations) {
        unite(mates, mates_[operation], words);
        unite(earlier, earlier_[operation], words);
        unite(later, later_[operation], words);
    }
    failed_ |= intersects(mates, later, words);
    for_each(mates, words, [&](int mate) {
        std::copy_n(mates, words, mates_[mate]);
        std::copy_n(earlier, words, earlier_[mate]);
        std::copy_n(later, words, later_[mate]);
    });
    for_each(earlier, words, [&](int other) {
        for (int w = 0; w < words; ++w) later_[other][w] |= later[w] | mates[w];
    });
    for_each(later, words, [&](int other) {
        for (int w = 0; w < words; ++w) earlier_[other][w] |= earlier[w] | mates[w];
    });
}

bool Selection::propagate(std::uint64_t& work) {
    for (bool changed = true; changed;) {
        changed = false;
        work += 4 * catalogue_->model.count + 2 * catalogue_->blocks;
        if (failed_ || !spread_along_chains()) return false;
        filter_blocks();
        if (!filter_operations(changed)) return false;
    }
    return true;
}

bool Selection::spread_along_chains() {
    const Model& model = catalogue_->model;
    const auto level = [&](const std::vector<int>& operations) {
        bool raised = false;
        for (std::vector<int>* margins : {&ahead_, &behind_}) {
            int most = 0;
            for (int operation : operations) most = std::max(most, (*margins)[operation]);
            for (int operation : operations) raised |= std::exchange((*margins)[operation], most) < most;
        }
        return raised;
    };
    for (bool raised = true; raised;) {
        for (int operation : model.order)
            for (int source : model.predecessors[operation])
                ahead_[operation] = std::max(ahead_[operation], ahead_[source] + 1);
        for (auto next = model.order.rbegin(); next != model.order.rend(); ++next) {
            for (int later : model.successors[*next]) behind_[*next] = std::max(behind_[*next], behind_[later] + 1);
            if (ahead_[*next] + behind_[*next] >= stations_) return false;
        }
        raised = false;
        for (int block : chosen_) raised |= level(model.tools[block].operations);
        for (const auto& group : model.together) raised |= level(group);
    }
    for (int block : chosen_) {
        const int operation = model.tools[block].operations.front();
        windows_[block] = {ahead_[operation], behind_[operation]};
    }
    return true;
}

void Selection::filter_blocks() {
    const int words = catalogue_->model.words;
    for_each(open_.data(), catalogue_->block_words, [&](int block) {
        const auto& operations = catalogue_->model.tools[block].operations;
        int ahead = 0, behind = 0;
        for (int operation : operations) {
            ahead = std::max(ahead, ahead_[operation]);
            behind = std::max(behind, behind_[operation]);
        }
        windows_[block] = {ahead, behind};
        bool fits = ahead + behind < stations_;
        for (std::size_t rank = 0; fits && operations.size() > 1 && rank < operations.size(); ++rank)
            fits = !intersects(later_[operations[rank]], catalogue_->operations[block], words);
        if (!fits) rule_out(block);
    });
}

bool Selection::filter_operations(bool& changed) {
    for (int operation = 0; operation < catalogue_->model.count; ++operation) {
        if (!has(uncovered_.data(), operation)) continue;
        int choices = 0, last_choice = 0, ahead = stations_, behind = stations_;
        for (int w = 0; w < catalogue_->block_words; ++w) {
            for_each_bit(catalogue_->doing[operation][w] & open_[w], [&](int bit) {
                ++choices;
                last_choice = 64 * w + bit;
                ahead = std::min(ahead, windows_[last_choice].first);
                behind = std::min(behind, windows_[last_choice].second);
            });
        }
        if (!choices) return false;
        if (choices == 1) choose(last_choice);
        changed |= choices == 1 || ahead > ahead_[operation] || behind > behind_[operation];
        ahead_[operation] = std::max(ahead_[operation], ahead);
        behind_[operation] = std::max(behind_[operation], behind);
    }
    return true;
}

}  // namespace taktline
