#include "rebalance/rebalancer.hpp"

#include "rebalance/rebalance_space.hpp"
#include "spaces/ledger.hpp"

namespace taktline {

namespace {

constexpr unsigned handled = with::moves | with::matching | with::domains | with::caps | with::station_rules;
// Larger lines go to the general search: the bound's tables grow with slots times operations and arcs, and a station
// is built by recursion over the operations.
constexpr std::size_t most_cells = 1'000'000, bytes_per_cell = 32;
constexpr int most_operations = 1'500;
// After these the target rises ever faster, since a line may have no design at all.
constexpr int single_strides = 8;

std::size_t cells_of(const Model& model) {
    std::size_t cells = model.count;
    for (const auto& sources : model.predecessors) cells += sources.size();
    return cells * Slots::count_for(model);
}

bool is_small_enough(const Model& model) {
    return model.count <= most_operations && cells_of(model) <= most_cells;
}

// Shares its work among three things: a beam, for designs; the worths, for the bound; and beams that look only below a
// target just above the bound. Those cut far less, and the target rises for as long as they cut nothing.
class Rebalancer final : public Engine {
public:
    Rebalancer(Model model, bool backward, std::uint64_t seed)
        : line_(std::move(model)), backward_(backward), random_(seed) {
        // With a matching, pins need the stations that the dominance rules drop, and numbers from the front.
        if (line_.has(with::matching) && line_.has(with::domains)) is_careful_ = true, backward_ = false;
    }

    Outcome run(std::size_t width, std::size_t memory_bytes, Control& control) override {
        if (!build_space(control.cutoff())) return {unlimited};
        memory_bytes -= std::min(memory_bytes * 3 / 4, bytes_per_cell * cells_of(model_));
        space_->improve_bound(beam_work_ / (model_.has(with::moves) ? 2 : 4), control);
        std::uint64_t work = space_->take_work();
        const Outcome beam = search(width, memory_bytes, unlimited, control);
        work += beam_work_ = beam.work;

        Amount stride = model_.prices.move + model_.prices.reassignment;
        for (int round = 1; stride <= control.cutoff() - bound_ && !control.interrupted(); ++round) {
            const Amount target = bound_ + stride;
            work += search(4 * width, memory_bytes, target, control).work;
            if (bound_ < target) break;
            if (round >= single_strides) stride *= 2;
        }
        return {bound_, work, beam.out_of_memory};
    }

private:
    // False if no design is priced below the cutoff. From the end, the space depends on the longest line that can be.
    bool build_space(Amount cutoff) {
        if (space_ && !model_.is_full_length) return true;
        Model model = prepared(line_, false);
        if (backward_ && model.has(with::moves)) {
            Slots slots(model);
            if (!slots.narrow(cutoff)) return false;
            if (space_ && slots.most_stations == model_.max_stations) return true;
            Model mirror = line_;
            mirror.is_full_length = true;
            mirror.max_stations = slots.most_stations;
            if (is_small_enough(mirror = prepared(std::move(mirror), true))) model = std::move(mirror);
        } else if (backward_) {
            model = prepared(line_, true);
        }
        space_.reset();
        model_ = std::move(model);
        space_ = std::make_unique<RebalanceSpace>(model_);
        return true;
    }

    Outcome search(std::size_t width, std::size_t memory_bytes, Amount target, Control& control) {
        const Outcome hasty = pass(width, memory_bytes, target, is_careful_, control);
        if (!hasty.is_in_doubt) return hasty;
        const Outcome careful = pass(width, memory_bytes, target, true, control);
        return {bound_, hasty.work + careful.work, careful.out_of_memory};
    }

    Outcome pass(std::size_t width, std::size_t memory_bytes, Amount target, bool is_careful, Control& control) {
        space_->set_careful(is_careful);
        space_->aim_below(target);
        const Amount root = space_->prepare(width, random_, control);
        Outcome outcome = Pass(model_, *space_, width, memory_bytes, control).run(root);
        outcome.work += space_->take_work();
        bound_ = std::max(bound_, std::min({outcome.bound, target, control.cutoff()}));
        return outcome;
    }

    Model line_, model_;
    bool backward_, is_careful_ = false;
    Random random_;
    std::unique_ptr<RebalanceSpace> space_;
    Amount bound_ = 0;
    std::uint64_t beam_work_ = 0;
};

}  // namespace

bool is_rebalancing_line(const Model& model) {
    if (!model.times_add_up() || !model.has_only(handled)) return false;
    if (model.has(with::moves) == model.has(with::matching)) return false;
    if (!model.prices.move && !model.prices.reassignment) return false;
    const std::vector<char> paid = paid_sets(model);
    return std::count(paid.begin(), paid.end(), true) == 0 && is_small_enough(model);
}

std::unique_ptr<Engine> make_rebalancer(const Model& model, bool backward, std::uint64_t seed) {
    return std::make_unique<Rebalancer>(model, backward, seed);
}

}  // namespace taktline
