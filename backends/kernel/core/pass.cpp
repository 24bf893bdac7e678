#include "core/pass.hpp"

namespace taktline {

namespace {
constexpr std::uint64_t work_between_checks = 20'000;
constexpr std::uint64_t work_per_child = 12;
constexpr std::size_t candidates_per_place = 2;
// Dominance over subsets thins a layer after the guide has, so it starts from more.
constexpr std::size_t spare_for_subsets = 2;
// Beyond its budget a pass keeps one state in each layer, for at most so many bytes.
constexpr std::size_t overdraft = 32 << 20;
}  // namespace

Pass::Pass(const Model& model, Space& space, std::size_t width, std::size_t memory_bytes, Control& control)
    : model_(model),
      space_(space),
      control_(control),
      layout_(space.layout()),
      expanded_(layout_),
      candidates_(layout_),
      supersets_(model),
      cutoff_(control.cutoff()) {
    const std::size_t bytes = expanded_.bytes_per_node() + (space.supersets_dominate() ? 16 * model.words : 0);
    const std::size_t nodes = std::min<std::size_t>(memory_bytes / bytes, no_node / 4);
    const std::size_t widest = std::max<std::size_t>(1, nodes / 12);
    out_of_memory_ = width > widest;
    width_ = std::min(width, widest);
    most_nodes_ = nodes - std::min(nodes, candidates_per_place * spare_for_subsets * width_);
}

Outcome Pass::run(Amount root_bound) {
    const Bits root(layout_.words());
    expanded_.append(root.data(), {root_bound, 0, no_node, expanded_.hash(root.data())});
    const std::size_t last_node = most_nodes_ + overdraft / expanded_.bytes_per_node();
    for (NodeId first = 0; first < expanded_.size();) {
        const NodeId end = expanded_.size();
        Amount layer_bound = unlimited;
        space_.begin_layer();
        for (parent_ = first; parent_ < end; ++parent_) {
            parent_bound_ = expanded_.node(parent_).bound;
            layer_bound = std::min(layer_bound, parent_bound_);
            if (parent_bound_ < cutoff_ && spend(work_per_child)) space_.expand(expanded_.state(parent_), *this);
        }
        if (interrupted_) return {std::min(least_cut_, layer_bound), work_, out_of_memory_};
        if (end > last_node) return {std::min(least_cut_, layer_bound), work_, true};
        promote_candidates();
        first = end;
    }
    return {least_cut_, work_, out_of_memory_, least_doubt_ < cutoff_};
}

void Pass::add(const Word* child, Amount bound, double guide) {
    work_ += work_per_child;
    const std::uint32_t hash = expanded_.hash(child);
    if (space_.revisits_states() && expanded_.dominates(child, hash)) return;
    candidates_.merge(child, {std::max(bound, parent_bound_), guide, parent_, hash});
    if (candidates_.size() >= candidates_per_place * places()) {
        std::vector<NodeId> ids = best_candidates(places());
        std::sort(ids.begin(), ids.end());
        candidates_.keep(ids);
    }
}

void Pass::finish(const Word* child, Amount price) {
    if (price >= (cutoff_ = control_.cutoff())) return;
    std::vector<const Word*> path{child};
    for (NodeId id = parent_; id != no_node; id = expanded_.node(id).parent) path.push_back(expanded_.state(id));
    std::reverse(path.begin(), path.end());
    control_.report(model_, space_.decode(path), price);
    cutoff_ = control_.cutoff();
}

void Pass::check_control() {
    next_check_ = work_ + work_between_checks;
    cutoff_ = control_.cutoff();
    interrupted_ = control_.interrupted();
}

std::size_t Pass::places() const {
    return space_.supersets_dominate() ? spare_for_subsets * width_ : width_;
}

std::vector<NodeId> Pass::best_candidates(std::size_t most) {
    std::vector<std::pair<double, NodeId>> ranked;
    ranked.reserve(candidates_.size());
    for (NodeId id = 0; id < candidates_.size(); ++id)
        if (const Node& node = candidates_.node(id); !node.dominated && node.bound < cutoff_)
            ranked.emplace_back(node.guide, id);
    if (ranked.size() > most) {
        std::nth_element(ranked.begin(), ranked.begin() + most, ranked.end());
        threshold_ = ranked[most].first;
        for (std::size_t rank = most; rank < ranked.size(); ++rank)
            least_cut_ = std::min(least_cut_, candidates_.node(ranked[rank].second).bound);
        ranked.resize(most);
    }
    std::vector<NodeId> ids;
    ids.reserve(ranked.size());
    for (const auto& entry : ranked) ids.push_back(entry.second);
    work_ += 4 * std::uint64_t{candidates_.size()};
    return ids;
}

void Pass::promote_candidates() {
    std::vector<NodeId> ids = best_candidates(places());
    // The best go first, so that the next layer's threshold falls early.
    std::sort(ids.begin(), ids.end(), [&](NodeId a, NodeId b) {
        return std::make_pair(candidates_.node(a).guide, a) < std::make_pair(candidates_.node(b).guide, b);
    });
    // Near the budget the beam narrows, so that the pass still reaches a design.
    const std::size_t room =
        std::max<std::size_t>(1, (most_nodes_ - std::min<std::size_t>(most_nodes_, expanded_.size())) / 4);
    const bool is_grouped = layout_.key > model_.words;
    std::size_t kept = 0;
    for (NodeId id : ids) {
        const Word* state = candidates_.state(id);
        if (kept >= std::min(width_, room) || interrupted_) {
            out_of_memory_ |= kept < width_ && !interrupted_;
            least_cut_ = std::min(least_cut_, candidates_.node(id).bound);
        } else if (!space_.supersets_dominate() ||
                   (is_grouped ? joins_its_group(state) : !has_expanded_superset(state))) {
            expanded_.append(state, candidates_.node(id));
            if (space_.supersets_dominate() && !is_grouped) supersets_.append(state);
            ++kept;
        }
    }
    candidates_.keep({});
    groups_.clear();
    threshold_ = std::numeric_limits<double>::infinity();
}

// Where keys hold more than the finished operations, few states share the rest, and a plain list serves. Its first
// entries are the most promising, so only those are kept to compare with.
bool Pass::joins_its_group(const Word* state) {
    constexpr std::size_t most_entries = 1024;
    const int words = model_.words, length = layout_.words();
    Bits& group = groups_[candidates_.hash(state, words)];
    std::size_t at = 0;
    for (; at < group.size(); at += length) {
        const Word* other = &group[at];
        if (is_subset(state, other, words) && is_equal(other + words, state + words, layout_.key - words) &&
            layout_.is_no_worse(other, state))
            break;
    }
    spend(at / length / 2);
    if (at < group.size()) return false;
    if (group.size() < most_entries * length) group.insert(group.end(), state, state + length);
    return true;
}

bool Pass::has_expanded_superset(const Word* state) {
    // The index leaves out the root, which is a superset of no child.
    const bool found = supersets_.any_superset(state, [&](std::size_t entry) {
        return layout_.is_no_worse(expanded_.state(static_cast<NodeId>(entry) + 1), state);
    });
    spend(supersets_.take_work());
    return found;
}

}  // namespace taktline
