// The classic assembly line: a child is a whole station that is maximal and that Jackson's rule does not improve.
#include <limits>

#include "bounds/bin_packing.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"
#include "spaces/subset_sums.hpp"

namespace taktline {

namespace {

class PackingSpace final : public Space {
public:
    explicit PackingSpace(const Model& model);

    // The finished operations, then the number of stations.
    Layout layout() const override { return {model_.words, 0, 1, 0}; }
    Amount prepare(std::size_t width, Random& random, const Control& control) override;
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override;

private:
    void raise_times();
    void rank_operations();
    void find_replacements();
    void choose_guide(Random& random);
    bool sum_what_is_left(const Word* state);
    bool list_candidates(const Word* state);
    void fill(int from, Amount idle, Amount most_idle, double gain);
    bool is_improvable(Amount idle) const;
    void offer(Amount idle, double gain);
    Amount price(Amount stations) const { return station_price_ * std::max(stations, model_.least_stations); }

    const Model& model_;
    const Amount capacity_, station_price_;
    std::vector<Amount> time_;
    std::vector<Measure> measures_;
    bool is_priced_ = false;
    std::vector<int> tails_, by_rank_;
    // Per operation, the longer ones with all of its successors, shortest first: Jackson's rule.
    std::vector<std::vector<int>> replacements_;
    std::vector<double> worth_;

    // The expansion under way.
    Pass* pass_ = nullptr;
    Bits child_;
    Amount stations_ = 0, stations_left_ = 0;
    std::vector<Amount> left_, chain_;
    double worth_left_ = 0;
    std::vector<int> candidates_, waits_for_, load_;
    std::vector<double> best_rate_;  // from each rank on: the most worth per tick, and the least time
    std::vector<Amount> shortest_;
    int last_forced_ = -1;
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
      capacity_(model.rooms.capacity.front()),
      station_price_(model.prices.station + model.prices.machine),
      time_(model.time),
      child_(model.words + 1),
      chain_(model.count),
      waits_for_(model.count) {
    raise_times();
    measures_.push_back({time_, capacity_});
    for (Measure& rounded : rounded_measures(measures_[0], 5))
        if (rounded.share() > 0.8 * measures_[0].share()) measures_.push_back(std::move(rounded));
    tails_ = station_tails(model, measures_, model.everything.data());
    rank_operations();
    find_replacements();
}

// An operation that no other fits beside might as well fill its station.
void PackingSpace::raise_times() {
    const Amount shortest = *std::min_element(time_.begin(), time_.end());
    for (Amount& time : time_)
        if (time < capacity_ && time + shortest > capacity_ && time > shortest) time = capacity_;
}

// Stations are filled in this order, so it must follow precedence, and should put the pressing operations first.
void PackingSpace::rank_operations() {
    std::vector<Amount> weight = time_;
    for (int operation = 0; operation < model_.count; ++operation)
        for_each(model_.after[operation], model_.words, [&](int later) { weight[operation] += time_[later]; });
    by_rank_ = model_.order;
    std::stable_sort(by_rank_.begin(), by_rank_.end(), [&](int a, int b) { return weight[a] > weight[b]; });
}

void PackingSpace::find_replacements() {
    constexpr std::size_t most_replacements = 32;
    std::vector<int> by_time(by_rank_.rbegin(), by_rank_.rend());
    std::stable_sort(by_time.begin(), by_time.end(), [&](int a, int b) { return time_[a] < time_[b]; });
    replacements_.resize(model_.count);
    for (auto weaker = by_time.begin(); weaker != by_time.end(); ++weaker) {
        const auto& successors = model_.successors[*weaker];
        for (auto other = weaker + 1; other != by_time.end() && replacements_[*weaker].size() < most_replacements;
             ++other)
            if (!has(model_.after[*other], *weaker) &&
                std::all_of(successors.begin(), successors.end(),
                            [&](int later) { return has(model_.after[*other], later); }))
                replacements_[*weaker].push_back(*other);
    }
}

Amount PackingSpace::prepare(std::size_t width, Random& random, const Control& control) {
    if (!is_priced_ && width >= 16) {
        const double effort = 2e6 * static_cast<double>(width);
        is_priced_ = priced_effort(measures_[0]) <= effort;
        if (auto priced = priced_measure(measures_[0], effort, control)) {
            measures_.push_back(*priced);
            tails_ = station_tails(model_, measures_, model_.everything.data());
        }
    }
    choose_guide(random);
    Amount stations = *std::max_element(tails_.begin(), tails_.end());
    for (const Measure& measure : measures_) stations = std::max(stations, measure.stations());
    return stations > model_.max_stations || *std::max_element(time_.begin(), time_.end()) > capacity_
               ? unlimited
               : price(stations);
}

// The guide is the worth of what is left: mostly its share of the tightest measure, and more for awkward operations.
void PackingSpace::choose_guide(Random& random) {
    const Measure& tightest = *std::max_element(
        measures_.begin(), measures_.end(), [](const Measure& a, const Measure& b) { return a.share() < b.share(); });
    const double blend = 0.8 * random_share(random), large = 0.1 * random_share(random),
                 deep = 0.1 * random_share(random);
    const double longest_tail = *std::max_element(tails_.begin(), tails_.end());
    worth_.resize(model_.count);
    for (int operation = 0; operation < model_.count; ++operation) {
        const double share = static_cast<double>(time_[operation]) / static_cast<double>(capacity_);
        const double tight_share =
            static_cast<double>(tightest.weights[operation]) / static_cast<double>(tightest.room);
        worth_[operation] =
            (1 - blend) * share + blend * tight_share +
            share * (large * share + deep * tails_[operation] / longest_tail + 1e-4 * random_share(random));
    }
}

void PackingSpace::expand(const Word* state, Pass& pass) {
    pass_ = &pass;
    stations_ = static_cast<Amount>(state[model_.words]) + 1;
    const Amount affordable = station_price_ ? (pass.cutoff() - 1) / station_price_ : unlimited;
    stations_left_ = std::min({model_.max_stations, affordable, Amount{model_.count}}) - stations_;
    if (!sum_what_is_left(state) || !list_candidates(state)) return;
    std::copy_n(state, model_.words, child_.data());
    child_[model_.words] = stations_;
    budget_ = static_cast<std::int64_t>(2 * model_.count + 1000 + 50 * pass.width());
    has_child_ = false;
    spare_.guide = std::numeric_limits<double>::infinity();
    const std::int64_t granted = budget_;
    fill(0, capacity_,
         stations_left_ > left_[0] / capacity_ ? capacity_
                                               : std::min(capacity_, (stations_left_ + 1) * capacity_ - left_[0]),
         0);
    if (budget_ < 0) {
        pass.cut(0);
        if (!has_child_ && pass.wants(spare_.bound, spare_.guide))
            pass.add(spare_.state.data(), spare_.bound, spare_.guide);
    }
    pass.spend(3 * (granted - budget_) + model_.count * (2 + measures_.size()) / 4 + sums_.work());
}

bool PackingSpace::sum_what_is_left(const Word* state) {
    left_.assign(measures_.size(), 0);
    worth_left_ = 0;
    for_each_outside(model_.everything.data(), state, model_.words,
                     [&](int operation) { worth_left_ += worth_[operation]; });
    for (std::size_t index = 0; index < measures_.size(); ++index) {
        const Amount* weights = measures_[index].weights.data();
        Amount left = 0;
        for_each_outside(model_.everything.data(), state, model_.words,
                         [&](int operation) { left += weights[operation]; });
        if (divide_up(left_[index] = left, measures_[index].room) > stations_left_ + 1) return false;
    }
    return stations_left_ >= 0;
}

// The candidates are the operations whose longest chain of unfinished predecessors fits the station.
bool PackingSpace::list_candidates(const Word* state) {
    candidates_.clear();
    last_forced_ = -1;
    for (int operation : by_rank_) {
        if (has(state, operation)) continue;
        Amount chain = 0;
        int waiting = 0;
        for (int source : model_.predecessors[operation]) {
            if (has(state, source)) continue;
            ++waiting;
            chain = std::max(chain, chain_[source]);
        }
        chain_[operation] = chain + time_[operation];
        waits_for_[operation] = waiting;
        const bool fits = chain_[operation] <= capacity_;
        if (tails_[operation] > stations_left_) {
            if (!fits || tails_[operation] > stations_left_ + 1) return false;
            last_forced_ = static_cast<int>(candidates_.size());
        }
        if (fits) candidates_.push_back(operation);
    }
    best_rate_.assign(candidates_.size() + 1, 0);
    shortest_.assign(candidates_.size() + 1, unlimited);
    for (std::size_t rank = candidates_.size(); rank-- > 0;) {
        const int operation = candidates_[rank];
        shortest_[rank] = std::min(shortest_[rank + 1], time_[operation]);
        best_rate_[rank] = std::max(best_rate_[rank + 1], worth_[operation] / std::max<Amount>(1, time_[operation]));
    }
    sums_.build(candidates_, time_, capacity_);
    return true;
}

// Adds candidates from rank `from` on. The station may end with at most `most_idle`: more would waste what the rest of
// the line cannot spare, or leave room for an operation that was passed over.
void PackingSpace::fill(int from, Amount idle, Amount most_idle, double gain) {
    const int end = static_cast<int>(candidates_.size());
    for (int rank = from; rank < end && (rank <= last_forced_ || shortest_[rank] <= idle); ++rank) {
        if (rank % 32 == 31) --budget_;
        const int operation = candidates_[rank];
        const Amount time = time_[operation];
        const bool forced = rank <= last_forced_ && tails_[operation] > stations_left_;
        if (waits_for_[operation] == 0 && time <= idle) {
            if (--budget_ < 0) return;
            if (!sums_.reaches(rank, idle - most_idle, idle)) return;
            if (stations_ + worth_left_ - gain - best_rate_[rank] * idle >= pass_->threshold()) return pass_->cut(0);
            insert(child_.data(), operation);
            load_.push_back(operation);
            for (int later : model_.successors[operation]) --waits_for_[later];
            fill(rank + 1, idle - time, most_idle, gain + worth_[operation]);
            for (int later : model_.successors[operation]) ++waits_for_[later];
            load_.pop_back();
            erase(child_.data(), operation);
            most_idle = std::min(most_idle, time - 1);
        }
        if (forced || most_idle < 0 || budget_ < 0) return;
    }
    if (idle <= most_idle && !load_.empty()) offer(idle, gain);
}

bool PackingSpace::is_improvable(Amount idle) const {
    for (int operation : load_) {
        for (int other : replacements_[operation]) {
            if (time_[other] - time_[operation] > idle) break;
            if (waits_for_[other] == 0 && !has(child_.data(), other)) return true;
        }
    }
    return false;
}

void PackingSpace::offer(Amount idle, double gain) {
    if (is_equal(child_.data(), model_.everything.data(), model_.words))
        return pass_->finish(child_.data(), station_price_ * stations_);
    Amount needed = 1;
    for (std::size_t index = 0; index < measures_.size(); ++index) {
        Amount left = left_[index];
        for (int operation : load_) left -= measures_[index].weights[operation];
        if (left > needed * measures_[index].room) needed = divide_up(left, measures_[index].room);
        if (needed > stations_left_) return;
    }
    const Amount bound = price(stations_ + needed);
    const double guide = stations_ + worth_left_ - gain;
    if (is_improvable(idle)) {
        if (has_child_ || guide >= spare_.guide) return;
        spare_.state = child_;
        spare_.bound = bound;
        spare_.guide = guide;
    } else if (pass_->wants(bound, guide)) {
        pass_->add(child_.data(), bound, guide);
        has_child_ = true;
    }
}

Design PackingSpace::decode(const std::vector<const Word*>& path) const {
    Design design(path.size() - 1);
    for (int operation : model_.order) {
        const auto first =
            std::partition_point(path.begin(), path.end(), [&](const Word* done) { return !has(done, operation); });
        design[first - path.begin() - 1].push_back({-1, {operation}});
    }
    return design;
}

}  // namespace

bool is_packing_line(const Model& model) {
    return model.times_add_up() && model.rooms.capacity.front() > 0 && model.has_only(0);
}

std::unique_ptr<Space> make_packing_space(const Model& model) {
    return std::make_unique<PackingSpace>(model);
}

}  // namespace taktline
