#include "cover/cover_search.hpp"

#include <cmath>

#include "cover/arrangement.hpp"
#include "cover/relaxation.hpp"

namespace taktline {

namespace {

constexpr int most_operations = 400;
constexpr std::size_t most_blocks = 4'000;
constexpr std::uint64_t work_per_width = 20'000;
// Its work counts for less, so that it gets more time than a beam: on hard lines it is the one that proves.
constexpr std::uint64_t precedence_over_beams = 4;
constexpr int steps_at_a_root = 200, steps_at_a_node = 30;

// How much of the gap branching one way on a block has closed, for each unit by which it changed the block's usage.
struct History {
    double gain = 0, change = 0;

    double rate(double usual) const { return (gain + usual) / (change + 1); }
};

class CoverSearch final : public Engine {
public:
    explicit CoverSearch(Model model)
        : model_(std::move(model)),
          catalogue_(model_),
          relaxation_(catalogue_),
          station_price_(model_.prices.station + model_.prices.machine) {}

    Outcome run(std::size_t width, std::size_t memory_bytes, Control& control) override;

private:
    struct Frame {
        Selection selection;
        Multipliers multipliers;
        // The branch that made it: its history, the parent's gap, and how far it moved the block's usage.
        History* history = nullptr;
        double parent_gap = 0, change = 0;
    };

    void start_round(Amount cutoff);
    bool push_next_root(const Control& control);
    void visit(std::size_t memory_bytes, Control& control);
    bool tighten(Frame& frame, int steps);
    int block_to_branch_on(const Selection& selection) const;

    Model model_;
    Catalogue catalogue_;
    Relaxation relaxation_;
    Amount station_price_;

    Amount proven_ = 0, target_ = 0, stride_ = 0;
    Amount unarranged_ = unlimited;  // the least bound of a choice whose arrangement was left unfinished
    std::uint64_t work_ = 0, round_start_ = 0, last_round_work_ = 0;
    bool in_round_ = false;
    int stations_ = 0;
    double least_blocks_price_ = 0, gap_ = 0;
    std::vector<Frame> stack_;  // frames above the top keep their memory for reuse
    std::size_t depth_ = 0;
    std::vector<History> with_{model_.tools.size()}, without_{model_.tools.size()};
    History overall_;
};

Outcome CoverSearch::run(std::size_t width, std::size_t memory_bytes, Control& control) {
    const std::uint64_t start = work_;
    while (work_ - start < width * work_per_width && proven_ < control.cutoff() && !control.interrupted()) {
        if (!in_round_) start_round(control.cutoff());
        target_ = std::min(target_, control.cutoff());
        if (depth_ || push_next_root(control)) {
            visit(memory_bytes, control);
        } else if (!control.interrupted()) {
            proven_ = target_;
            in_round_ = false;
        }
    }
    // With nothing left to try it still counts its whole turn, so that the beams get theirs.
    return {std::min(proven_, unarranged_),
            std::max<std::uint64_t>(work_ - start, width * work_per_width) / precedence_over_beams};
}

// Each round should take a few times as long as the one before, so that repeating its work costs little.
void CoverSearch::start_round(Amount cutoff) {
    const std::uint64_t round_work = work_ - round_start_;
    if (!stride_) {
        const Multipliers even_shares = relaxation_.first_multipliers(1);
        for (double reward : even_shares.rewards) least_blocks_price_ += reward;
        least_blocks_price_ *= 1 - 1e-9;
        proven_ = static_cast<Amount>(std::min(least_blocks_price_, static_cast<double>(unlimited)));
        stride_ = std::max<Amount>(1, std::min(cutoff, proven_ + station_price_ * model_.count) / 64);
    } else {
        const double growth = static_cast<double>(round_work) / static_cast<double>(last_round_work_ + 100'000);
        const double factor = std::clamp(std::log(3.0) / std::log(std::max(growth, 1.01)), 0.5, 1.5);
        stride_ = static_cast<Amount>(std::clamp(static_cast<double>(stride_) * factor + 1, 1.0,
                                                 std::max(1.0, proven_ / 50.0 + station_price_ / 8.0)));
    }
    last_round_work_ = round_work;
    round_start_ = work_;
    target_ = cutoff - proven_ < stride_ + stride_ / 2 ? cutoff : proven_ + stride_;
    stations_ = 0;
    in_round_ = true;
}

bool CoverSearch::push_next_root(const Control& control) {
    const int most = static_cast<int>(std::min<Amount>(model_.max_stations, model_.count));
    while (stations_ < most && !control.interrupted()) {
        // Where stations are free, the most that are allowed cover every smaller number.
        stations_ = station_price_ ? std::max<int>(stations_ + 1, static_cast<int>(model_.least_stations)) : most;
        if (least_blocks_price_ >= static_cast<double>(target_ - station_price_ * stations_)) return false;
        if (stack_.empty()) stack_.push_back({Selection(catalogue_, stations_), {}});
        stack_[0] = {Selection(catalogue_, stations_), relaxation_.first_multipliers(stations_)};
        if (tighten(stack_[0], steps_at_a_root)) {
            depth_ = 1;
            return true;
        }
    }
    return false;
}

// Replaces the top frame by its two children: with a block, on top, and without it.
void CoverSearch::visit(std::size_t memory_bytes, Control& control) {
    Frame& frame = stack_[depth_ - 1];
    const bool is_open = tighten(frame, steps_at_a_node);
    if (frame.history) {
        const double gain = is_open ? std::max(0.0, frame.parent_gap - gap_) : 1.5 * frame.parent_gap;
        for (History* history : {frame.history, &overall_})
            *history = {history->gain + gain, history->change + frame.change};
    }
    if (!is_open) {
        --depth_;
    } else if (const int block = block_to_branch_on(stack_[depth_ - 1].selection); block < 0) {
        const Outcome outcome = arrange(catalogue_, stack_[--depth_].selection, memory_bytes, control);
        work_ += outcome.work;
        if (outcome.bound < control.cutoff()) unarranged_ = std::min(unarranged_, outcome.bound);
    } else {
        if (depth_ == stack_.size()) stack_.push_back(stack_.back());
        stack_[depth_] = stack_[depth_ - 1];
        Frame &without = stack_[depth_ - 1], &with = stack_[depth_++];
        without.selection.rule_out(block);
        with.selection.choose(block);
        without.parent_gap = with.parent_gap = gap_;
        without.history = &without_[block];
        with.history = &with_[block];
        without.change = relaxation_.usage(block);
        with.change = 1 - without.change;
    }
}

// False if no design below the target is left.
bool CoverSearch::tighten(Frame& frame, int steps) {
    Selection& selection = frame.selection;
    // Prices are whole numbers, so a bound above the last one below the target is enough.
    const double enough = static_cast<double>(target_ - station_price_ * selection.stations()) * (1 + 1e-12) - 0.99;
    if (!selection.propagate(work_)) return false;
    gap_ = enough - relaxation_.improve(selection, frame.multipliers, enough, steps, work_);
    if (gap_ <= 0) return false;
    bool ruled_out = false;
    for_each(selection.open(), catalogue_.block_words, [&](int block) {
        if (relaxation_.reduced_price(block) < gap_) return;
        selection.rule_out(block);
        ruled_out = true;
    });
    return !ruled_out || selection.propagate(work_);
}

int CoverSearch::block_to_branch_on(const Selection& selection) const {
    int best = -1;
    double best_score = -1;
    const double usual = overall_.rate(1);
    for_each(selection.open(), catalogue_.block_words, [&](int block) {
        const double usage = relaxation_.usage(block),
                     size = static_cast<double>(model_.tools[block].operations.size());
        const double slack = selection.last(block) - selection.first(block);
        // Favour large blocks with little room to move, that are half used and have closed gaps before.
        const double with = (usage + 1e-3) * (size - 0.9) * with_[block].rate(usual);
        const double score = with * with * (1.001 - usage) * without_[block].rate(usual) / (1 + slack);
        if (score > best_score) {
            best_score = score;
            best = block;
        }
    });
    return best;
}

}  // namespace

bool suits_cover_search(const Model& model) {
    return is_block_line(model) && model.count <= most_operations && model.tools.size() <= most_blocks;
}

std::unique_ptr<Engine> make_cover_search(Model model) {
    return std::make_unique<CoverSearch>(std::move(model));
}

}  // namespace taktline
