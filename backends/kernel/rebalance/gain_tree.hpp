// The most that a slot's station gains once some operations are finished, and so out of its reach.
//
// A node holds the best load without the operations on its path. If that load has a finished one, the walk goes on to
// the child without it. Nodes are made on demand and kept, since most states differ in little that matters to a slot.
#pragma once

#include "rebalance/worths.hpp"

namespace taktline {

class GainTree {
public:
    explicit GainTree(Worths& worths) : worths_(worths) {}

    // For worths that have just settled. The root of a slot is the node with its number.
    void reset(int slots);
    // The node to which the finished operations lead from this one. Its gain is never too low.
    int descend(int node, const Word* finished) {
        for (int child = node; child >= 0;) {
            node = child;
            int place = nodes_[node].first;
            while (place < nodes_[node].end && !has(finished, members_[place].operation)) ++place;
            if (place == nodes_[node].end) break;
            child = members_[place].child >= 0 ? members_[place].child : grow(node, place);
        }
        return node;
    }
    double gain(int node) const { return nodes_[node].gain; }

private:
    struct Node {
        double gain;
        int slot, parent, without;
        int first, end;  // its load, in `members_`
    };
    struct Member {
        int operation, child;
    };

    void append(double gain, int slot, int parent, int without, const std::vector<int>& load);
    int grow(int node, int place);

    Worths& worths_;
    std::vector<Node> nodes_;
    std::vector<Member> members_;
    std::vector<int> barred_, load_;
};

}  // namespace taktline
