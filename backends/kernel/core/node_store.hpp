// States of equal length, found by their key and compared for dominance.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/bits.hpp"

namespace taktline {

// A state is four runs of words. One state dominates another with the same key if each of its masks is a subset and
// each of its resources is no larger. The payload is not compared. The key begins with the finished operations.
struct Layout {
    int key = 0;
    int masks = 0;
    int resources = 0;
    int payload = 0;

    int words() const { return key + masks + resources + payload; }
    bool is_no_worse(const Word* state, const Word* other) const {
        for (int w = key + masks; w < key + masks + resources; ++w)
            if (state[w] > other[w]) return false;
        return is_subset(state + key, other + key, masks);
    }
};

using NodeId = std::uint32_t;
constexpr NodeId no_node = ~NodeId{0};

struct Node {
    Amount bound;
    double guide;
    NodeId parent;
    std::uint32_t hash;
    NodeId next = no_node;
    bool dominated = false;
};

class NodeStore {
public:
    explicit NodeStore(Layout layout);

    NodeId size() const { return size_; }
    std::size_t bytes_per_node() const { return sizeof(Node) + layout_.words() * sizeof(Word) + 6 * sizeof(NodeId); }
    Node& node(NodeId id) { return pages_[id >> page_bits].nodes[id & page_mask]; }
    Word* state(NodeId id) { return pages_[id >> page_bits].states.get() + (id & page_mask) * stride_; }

    std::uint32_t hash(const Word* state, int from = 0) const {
        Word mixed = 0;
        for (int w = from; w < layout_.key; ++w) {
            mixed = (mixed ^ state[w]) * 0x9E3779B97F4A7C15;
            mixed ^= mixed >> 32;
        }
        return static_cast<std::uint32_t>(mixed * 0x9E3779B97F4A7C15 >> 32);
    }
    bool dominates(const Word* state, std::uint32_t hash);
    void append(const Word* state, const Node& node);
    // Adds a state unless one here dominates it, and marks those that it dominates.
    void merge(const Word* state, const Node& node);
    // Keeps only these nodes, given in increasing order.
    void keep(const std::vector<NodeId>& ids);

private:
    // Pages keep states in place while the store grows.
    struct Page {
        std::unique_ptr<Node[]> nodes;
        std::unique_ptr<Word[]> states;
    };
    static constexpr int page_bits = 9;
    static constexpr NodeId page_mask = (1 << page_bits) - 1;

    NodeId& bucket(std::uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }
    void rebuild_buckets(std::size_t count);

    Layout layout_;
    std::size_t stride_;
    NodeId size_ = 0;
    std::vector<Page> pages_;
    std::vector<NodeId> buckets_;
};

}  // namespace taktline
