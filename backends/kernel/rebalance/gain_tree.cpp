#include "rebalance/gain_tree.hpp"

namespace taktline {

namespace {
constexpr std::size_t most_entries = 1 << 18;  // a few megabytes
}

void GainTree::reset(int slots) {
    nodes_.clear();
    members_.clear();
    for (int slot = 0; slot < slots; ++slot) append(worths_.best_gain(slot), slot, -1, -1, worths_.best_load(slot));
}

void GainTree::append(double gain, int slot, int parent, int without, const std::vector<int>& load) {
    const int first = static_cast<int>(members_.size());
    for (int operation : load) members_.push_back({operation, -1});
    nodes_.push_back({gain, slot, parent, without, first, static_cast<int>(members_.size())});
}

// Returns -1 once the tree is full.
int GainTree::grow(int node, int place) {
    if (members_.size() + nodes_.size() >= most_entries) return -1;
    barred_.assign(1, members_[place].operation);
    for (int above = node; nodes_[above].parent >= 0; above = nodes_[above].parent)
        barred_.push_back(nodes_[above].without);
    const int slot = nodes_[node].slot;
    const double gain = std::min(nodes_[node].gain, worths_.gain_without(slot, barred_, load_));
    append(gain, slot, node, barred_.front(), load_);
    return members_[place].child = static_cast<int>(nodes_.size()) - 1;
}

}  // namespace taktline
