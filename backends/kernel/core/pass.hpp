// One pass of a beam search: layer by layer, keeping the `width` states with the least guide.
// Whatever it cuts leaves its bound behind, so a pass that cuts nothing below the cutoff is a proof.
#pragma once

#include <limits>
#include <unordered_map>

#include "core/engine.hpp"
#include "core/space.hpp"
#include "core/superset_index.hpp"

namespace taktline {

class Pass {
public:
    Pass(const Model& model, Space& space, std::size_t width, std::size_t memory_bytes, Control& control);

    Outcome run(Amount root_bound);

    std::size_t width() const { return width_; }
    Amount cutoff() const { return cutoff_; }
    // Children whose guide is at least this no longer make the next layer.
    double threshold() const { return threshold_; }

    bool wants(Amount bound, double guide) {
        if (bound >= cutoff_) return false;
        if (guide < threshold_) return true;
        cut(bound);
        return false;
    }
    void add(const Word* child, Amount bound, double guide);
    void finish(const Word* child, Amount price);
    // Records that children, with at least this bound, were left out.
    void cut(Amount bound) { least_cut_ = std::min(least_cut_, std::max(bound, parent_bound_)); }
    // Likewise, where the child would be an empty station. The rules that fill stations early can push a design into
    // that shape, so a careful search must look for it.
    void doubt(Amount bound) {
        cut(bound);
        least_doubt_ = std::min(least_doubt_, std::max(bound, parent_bound_));
    }
    // Counts work; false once the pass has to end.
    bool spend(std::uint64_t work) {
        work_ += work;
        if (work_ >= next_check_) check_control();
        return !interrupted_;
    }

private:
    void check_control();
    std::size_t places() const;
    std::vector<NodeId> best_candidates(std::size_t most);
    bool has_expanded_superset(const Word* state);
    bool joins_its_group(const Word* state);
    void promote_candidates();

    const Model& model_;
    Space& space_;
    Control& control_;
    Layout layout_;
    NodeStore expanded_, candidates_;
    SupersetIndex supersets_;
    std::unordered_map<std::uint32_t, Bits> groups_;  // of this layer, by the rest of their keys
    std::size_t width_, most_nodes_;
    Amount cutoff_;
    double threshold_ = std::numeric_limits<double>::infinity();
    NodeId parent_ = no_node;
    Amount parent_bound_ = 0;
    Amount least_cut_ = unlimited, least_doubt_ = unlimited;
    std::uint64_t work_ = 0, next_check_ = 0;
    bool interrupted_ = false, out_of_memory_ = false;
};

class Beam final : public Engine {
public:
    using Factory = std::unique_ptr<Space> (*)(const Model&);

    Beam(Model model, Factory make_space, std::uint64_t seed)
        : model_(std::move(model)), space_(make_space(model_)), random_(seed) {}

    const Model& model() const { return model_; }
    Outcome run(std::size_t width, std::size_t memory_bytes, Control& control) override {
        const Amount root_bound = space_->prepare(width, random_, control);
        return Pass(model_, *space_, width, memory_bytes, control).run(root_bound);
    }

private:
    Model model_;
    std::unique_ptr<Space> space_;
    Random random_;
};

}  // namespace taktline
