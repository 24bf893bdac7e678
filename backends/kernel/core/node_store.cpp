#include "core/node_store.hpp"

namespace taktline {

NodeStore::NodeStore(Layout layout) : layout_(layout), stride_(layout.words()), buckets_(64, no_node) {}

bool NodeStore::dominates(const Word* wanted, std::uint32_t hash) {
    for (NodeId id = bucket(hash); id != no_node; id = node(id).next)
        if (node(id).hash == hash && is_equal(state(id), wanted, layout_.key) && layout_.is_no_worse(state(id), wanted))
            return true;
    return false;
}

void NodeStore::append(const Word* added, const Node& details) {
    if (size_ >> page_bits == pages_.size())
        pages_.push_back({std::unique_ptr<Node[]>(new Node[page_mask + 1]),
                          std::unique_ptr<Word[]>(new Word[(page_mask + 1) * stride_])});
    if (2 * std::size_t{size_} >= buckets_.size()) rebuild_buckets(2 * buckets_.size());
    std::copy_n(added, stride_, state(size_));
    node(size_) = details;
    node(size_).next = bucket(details.hash);
    bucket(details.hash) = size_++;
}

void NodeStore::merge(const Word* added, const Node& details) {
    NodeId vacant = no_node;
    for (NodeId id = bucket(details.hash); id != no_node; id = node(id).next) {
        Node& rival = node(id);
        if (rival.hash != details.hash || !is_equal(state(id), added, layout_.key)) continue;
        if (!rival.dominated && layout_.is_no_worse(state(id), added)) return;
        if (rival.dominated || layout_.is_no_worse(added, state(id))) {
            rival.dominated = true;
            vacant = id;
        }
    }
    if (vacant == no_node) return append(added, details);
    const NodeId next = node(vacant).next;
    std::copy_n(added, stride_, state(vacant));
    node(vacant) = details;
    node(vacant).next = next;
}

void NodeStore::keep(const std::vector<NodeId>& ids) {
    size_ = 0;
    for (NodeId id : ids) {
        if (id != size_) {
            node(size_) = node(id);
            std::copy_n(state(id), stride_, state(size_));
        }
        ++size_;
    }
    rebuild_buckets(buckets_.size());
}

void NodeStore::rebuild_buckets(std::size_t count) {
    buckets_.assign(count, no_node);
    for (NodeId id = 0; id < size_; ++id) {
        node(id).next = bucket(node(id).hash);
        bucket(node(id).hash) = id;
    }
}

}  // namespace taktline
