// Operations in sequence with no setups. A child is a whole station, to which no operation can be added for nothing
// and that Jackson's rule does not improve.
#include <limits>

#include "packing/outlook.hpp"
#include "packing/side_rules.hpp"
#include "packing/subset_sums.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

class PackingSpace final : public Space {
public:
    explicit PackingSpace(const Model& model);

    Layout layout() const override { return at_.layout; }
    Amount prepare(std::size_t width, Random& random, const Control& control) override {
        return outlook_.prepare(width, random, control);
    }
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override;
    bool supersets_dominate() const override {
        return model_.has(with::modes | with::sets | with::capacities | with::parts);
    }

private:
    struct Candidate {
        int operation;
        bool is_due, is_simple;
        Amount time;
        Gain gain;
        // From this rank on: the least time, the most gain for a tick, and all the gain.
        Amount shortest;
        Gain rate, total;
    };

    void fill_station(int mode, int machines);
    bool list_candidates();
    void fill(int from, Amount idle, Amount most_idle, Gain gain);
    bool can_pay(const Candidate& next, double idle, const Gain& gain) const {
        return gain.value + std::min(next.total.value, next.rate.value * idle) >= outlook_.least_value() &&
               gain.dual + std::min(next.total.dual, next.rate.dual * idle) >= outlook_.least_dual();
    }
    void take(int rank, Amount idle, Amount most_idle, Gain gain);
    bool owe(int rank, Amount idle);
    bool is_maximal(Amount idle) const;
    bool is_improvable(Amount idle) const;
    bool may_enter(int operation) const { return !has_rules_ || (rules_.is_free(operation) && rules_.fits(operation)); }
    void offer(Amount idle, const Gain& gain);
    bool close(Word* child);

    const Model& model_;
    const Fields at_;
    const Ledger ledger_;
    Plan plan_;
    Outlook outlook_;
    SideRules rules_;
    const bool has_rules_;
    SetTable no_later_;
    std::vector<char> has_mates_;

    // The expansion under way.
    Pass* pass_ = nullptr;
    const Word* parent_ = nullptr;
    int mode_ = 0, machines_ = 1, last_due_ = -1;
    Amount room_ = 0, paid_ = 0;
    Bits child_, closed_, extras_;
    std::vector<Candidate> candidates_;
    std::vector<Amount> chain_, times_;
    std::vector<int> rank_of_, waits_for_, station_, owed_;
    SubsetSums sums_;
    std::int64_t budget_ = 0;
    bool has_child_ = false;
    // The best child that Jackson's rule refused, for when the budget ends before its better is found.
    struct {
        Bits state;
        Amount bound = 0;
        double guide = 0;
    } spare_;
};

PackingSpace::PackingSpace(const Model& model)
    : model_(model),
      at_(model, false),
      ledger_(model, at_),
      plan_(model),
      outlook_(model, at_, ledger_, plan_),
      rules_(model, plan_.load),
      has_rules_(model.has(with::station_rules | with::parts | with::mean | with::distances)),
      has_mates_(model.count),
      child_(at_.layout.words()),
      extras_(model.accounts()),
      chain_(model.count),
      rank_of_(model.count),
      waits_for_(model.count) {
    if (model.has(with::together)) no_later_ = no_later_than(model);
    for (const auto& group : model.together)
        for (int member : group) has_mates_[member] = true;
}

void PackingSpace::expand(const Word* state, Pass& pass) {
    pass_ = &pass;
    parent_ = state;
    std::copy_n(state, child_.size(), child_.data());
    if (outlook_.set_parent(state, pass.cutoff()))
        for (int mode = 0; mode < model_.mode_count(); ++mode)
            for (int machines = 1; machines <= model_.machines_per_station() && pass.spend(1); ++machines)
                if (outlook_.set_station(mode, machines)) fill_station(mode, machines);
    pass.spend(outlook_.take_work());
}

void PackingSpace::fill_station(int mode, int machines) {
    const std::vector<Amount>& rooms = plan_.load.rooms[mode_ = mode];
    room_ = rooms[(machines_ = machines) - 1];
    Amount most_idle = room_ - outlook_.least_load();
    if (machines > 1 && !model_.has(with::parts | with::mean))
        most_idle = std::min(most_idle, room_ - rooms[machines - 2] - 1);
    if (most_idle < 0 || !list_candidates()) return;
    if (has_rules_) rules_.begin(mode, machines);
    const auto granted = budget_ = static_cast<std::int64_t>(2 * model_.count + 1000 + 50 * pass_->width());
    has_child_ = false;
    spare_.guide = std::numeric_limits<double>::infinity();
    fill(0, room_, most_idle, {});
    if (budget_ < 0) {
        pass_->cut(0);
        if (!has_child_ && pass_->wants(spare_.bound, spare_.guide))
            pass_->add(spare_.state.data(), spare_.bound, spare_.guide);
    }
    pass_->spend((3 + 2 * has_rules_) * (granted - budget_) + sums_.work() + outlook_.operations().size());
}

// The candidates are the operations whose longest chain of unfinished predecessors fits the station.
bool PackingSpace::list_candidates() {
    const Amount* times = plan_.load.weights[mode_].data();
    candidates_.clear();
    times_.clear();
    last_due_ = -1;
    for (int operation : outlook_.operations()) {
        Amount chain = 0;
        int waiting = 0;
        for (int source : model_.predecessors[operation]) {
            if (has(parent_, source)) continue;
            ++waiting;
            chain = std::max(chain, chain_[source]);
        }
        const bool admitted = !model_.features || ledger_.admits_now(parent_, operation);
        chain_[operation] = admitted ? std::min(chain + times[operation], unlimited) : unlimited;
        waits_for_[operation] = waiting;
        const bool fits = chain_[operation] <= room_, is_due = outlook_.is_due(operation);
        rank_of_[operation] = fits ? static_cast<int>(candidates_.size()) : -1;
        if (is_due && !fits) return false;
        if (is_due) last_due_ = rank_of_[operation];
        if (!fits) continue;
        const Gain& gain = outlook_.gain(operation);
        candidates_.push_back({operation, is_due, rules_.is_simple(operation), times[operation], gain, 0, {}, {}});
        times_.push_back(times[operation]);
    }
    Candidate after{0, false, false, 0, {}, unlimited, {}, {}};
    for (auto next = candidates_.rbegin(); next != candidates_.rend(); after = *next++) {
        const double ticks = std::max(1e-9, static_cast<double>(next->time));
        next->shortest = std::min(after.shortest, next->time);
        next->rate = {std::max(after.rate.worth, next->gain.worth / std::max(1.0, ticks)),
                      std::max(after.rate.value, next->gain.value / ticks),
                      std::max(after.rate.dual, next->gain.dual / ticks)};
        next->total = after.total + next->gain;
    }
    sums_.build(times_, room_);
    return true;
}

// Adds candidates from rank `from` on. The station may end with at most `most_idle`: more would waste what the rest of
// the line cannot spare, or leave room for an operation that was passed over.
void PackingSpace::fill(int from, Amount idle, Amount most_idle, Gain gain) {
    const int end = static_cast<int>(candidates_.size());
    for (int rank = from; rank < end && (rank <= last_due_ || candidates_[rank].shortest <= idle); ++rank) {
        if (rank % 32 == 31) --budget_;
        const Candidate& next = candidates_[rank];
        if (next.time <= idle && waits_for_[next.operation] == 0 && (!has_rules_ || rules_.fits(next.operation))) {
            if (--budget_ < 0) return;
            if (!sums_.reaches(rank, idle - most_idle, idle)) return;
            const auto ticks = static_cast<double>(idle);
            if (model_.features && !can_pay(next, ticks + 1e-9 * end, gain)) return;
            if (outlook_.guide(gain) - next.rate.worth * ticks >= pass_->threshold()) return pass_->cut(0);
            take(rank, idle - next.time, most_idle, gain + next.gain);
            if (next.is_simple) most_idle = std::min(most_idle, next.time - 1);
        }
        if (next.is_due || most_idle < 0 || budget_ < 0) return;
        if (!owed_.empty() && std::find(owed_.begin(), owed_.end(), next.operation) != owed_.end()) return;
    }
    if (idle <= most_idle && gain.value >= outlook_.least_value() && gain.dual >= outlook_.least_dual())
        offer(idle, gain);
}

void PackingSpace::take(int rank, Amount idle, Amount most_idle, Gain gain) {
    const int operation = candidates_[rank].operation;
    const std::size_t owed = owed_.size();
    insert(child_.data(), operation);
    if (!has_rules_ || owe(rank, idle)) {
        const Amount paid = has_rules_ ? rules_.push(operation) : 0;
        if (paid) gain.worth -= outlook_.worth_of_price(machines_ * paid);
        gain.dual -= static_cast<double>(machines_ * paid);
        paid_ += paid;
        station_.push_back(operation);
        for (int later : model_.successors[operation]) --waits_for_[later];
        fill(rank + 1, idle, most_idle, gain);
        for (int later : model_.successors[operation]) ++waits_for_[later];
        station_.pop_back();
        paid_ -= paid;
        if (has_rules_) rules_.pop(operation);
    }
    owed_.resize(owed);
    erase(child_.data(), operation);
}

// What an operation's mates wait for must be in this station too. False if it cannot.
bool PackingSpace::owe(int rank, Amount idle) {
    const int operation = candidates_[rank].operation;
    if (has_mates_[operation])
        for_each_outside(no_later_[operation], child_.data(), model_.words, [&](int other) {
            if (std::find(owed_.begin(), owed_.end(), other) == owed_.end()) owed_.push_back(other);
        });
    for (int other : owed_)
        if (!has(child_.data(), other) && (rank_of_[other] < rank || (idle -= times_[rank_of_[other]]) < 0))
            return false;
    return true;
}

bool PackingSpace::is_maximal(Amount idle) const {
    if (candidates_.empty() || idle < candidates_[0].shortest) return true;
    return std::none_of(candidates_.begin(), candidates_.end(), [&](const Candidate& other) {
        return other.time <= idle && waits_for_[other.operation] == 0 && !has(child_.data(), other.operation) &&
               may_enter(other.operation);
    });
}

bool PackingSpace::is_improvable(Amount idle) const {
    const std::vector<Amount>& times = plan_.measures[0].weights;
    for (int operation : station_) {
        for (int other : plan_.replacements[operation]) {
            if (times[other] - times[operation] > idle) break;
            if (!has(child_.data(), other) && waits_for_[other] == 0 && rank_of_[other] >= 0 && may_enter(other))
                return true;
        }
    }
    return false;
}

void PackingSpace::offer(Amount idle, const Gain& gain) {
    for (int operation : owed_)
        if (!has(child_.data(), operation)) return;
    if (is_equal(child_.data(), model_.everything.data(), model_.words)) {
        if (close(child_.data())) ledger_.finish(closed_.data(), *pass_);
        return;
    }
    const Amount bound = outlook_.bound(child_.data(), station_, rules_.touched(), paid_, gain);
    const double guide = outlook_.guide(gain);
    if (bound >= pass_->cutoff()) return;
    if (has_rules_ && ((!station_.empty() && !pass_->wants(bound, guide)) || !is_maximal(idle))) return;
    if (station_.empty()) {
        if (ledger_.may_need_a_filler(parent_)) pass_->doubt(bound);
    } else if (is_improvable(idle)) {
        if (has_child_ || guide >= spare_.guide || !close(child_.data())) return;
        spare_.state = closed_;
        spare_.bound = bound;
        spare_.guide = guide;
    } else if (pass_->wants(bound, guide) && close(child_.data())) {
        pass_->add(closed_.data(), bound, guide);
        has_child_ = true;
    }
}

bool PackingSpace::close(Word* child) {
    closed_.assign(child, child + child_.size());
    closed_[at_.move] = mode_;
    if (at_.gaps)
        for (int operation : station_) ledger_.enter(closed_.data(), operation, 0);
    for (int account = 0; account < model_.accounts(); ++account) {
        const Prices& prices = model_.account(account);
        extras_[account] = prices.modes[mode_];
        for_each(rules_.touched(), at_.set_words, [&](int set) { extras_[account] += prices.sets[set]; });
    }
    return ledger_.close(closed_.data(), {mode_, machines_, 0, extras_.data(), rules_.touched(), nullptr});
}

Design PackingSpace::decode(const std::vector<const Word*>& path) const {
    Design design(path.size() - 1);
    for (int operation : model_.order) {
        const auto first =
            std::partition_point(path.begin(), path.end(), [&](const Word* done) { return !has(done, operation); });
        design[first - path.begin() - 1].push_back({-1, {operation}, static_cast<int>((*first)[at_.move])});
    }
    return design;
}

}  // namespace

bool is_packing_line(const Model& model) {
    const unsigned loads = with::machines | with::parts | with::part_times | with::mean | with::modes;
    return model.times_add_up() && model.rooms.capacity.front() > 0 &&
           model.has_only(with::station_rules | loads | with::stocks | with::caps | with::domains | with::distances);
}

std::unique_ptr<Space> make_packing_space(const Model& model) {
    return std::make_unique<PackingSpace>(model);
}

}  // namespace taktline
