// Operations in simultaneous stations. A child is a whole station of ready operations, to which no other can be added
// without serving another part type.
#include "bounds/level_bound.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

// The operations that count towards one price: all of them for stations, or those of one part type.
struct Demand {
    Amount price;
    Word parts;
    LevelBound stations;
};

class WaveSpace final : public Space {
public:
    WaveSpace(const Model& model, SuffixTable* known, SuffixTable* learnt);

    // The finished operations; the price; the stations, which matter only under a limit.
    Layout layout() const override { return {model_.words, 0, 1 + limits_stations_, 1 - limits_stations_}; }
    Amount prepare(std::size_t width, Random& random, const Control& control) override;
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override;
    bool supersets_dominate() const override { return true; }

private:
    struct Load {
        Amount size = 0;  // in the first capacity
        Word positions = ~Word{0}, parts = 0;
        double worth = 0;
    };

    bool takes_many() const;
    bool fits_other_capacities(int operation) const;
    void fill(std::size_t begin, std::size_t from, std::size_t end, const Load& load);
    void offer(const Load& load);
    const Word* child_at(Amount price);

    const Model& model_;
    SuffixTable *known_, *learnt_;
    const bool limits_stations_;
    const Measure size_;
    std::vector<Measure> measures_;
    std::vector<Demand> demands_;
    std::vector<double> worth_;

    // The expansion under way.
    Pass* pass_ = nullptr;
    const Word* parent_ = nullptr;
    Bits child_;
    std::vector<int> fitting_, chosen_;
    std::size_t forced_ = 0;  // so many of the first ready operations cannot wait for a later station
    std::size_t left_ = 0;
    Amount stations_left_ = 0;
    double worth_left_ = 0;
    std::int64_t budget_ = 0;
};

WaveSpace::WaveSpace(const Model& model, SuffixTable* known, SuffixTable* learnt)
    : model_(model),
      known_(known),
      learnt_(learnt),
      limits_stations_(model.max_stations < model.count),
      size_(model.capacities.empty() ? Measure{std::vector<Amount>(model.count), 0} : model.capacities.front()),
      measures_(station_measures(model)),
      child_(model.words + 2) {
    const auto add = [&](Amount price, Word parts) { demands_.push_back({price, parts, {model, measures_, parts}}); };
    add(model.prices.station + model.prices.machine, ~Word{0});
    for (int part = 0; part < model.part_count; ++part)
        if (model.prices.parts[part]) add(model.prices.parts[part], Word{1} << part);
}

Amount WaveSpace::prepare(std::size_t, Random& random, const Control&) {
    const std::vector<int>& tails = demands_[0].stations.tails();
    const double longest = tails[demands_[0].stations.by_tail()[0]], steepness = 0.5 + 2 * random_share(random);
    worth_.resize(model_.count);
    for (int operation = 0; operation < model_.count; ++operation) {
        double share = 0.1;
        for (const Measure& measure : measures_)
            share = std::max(share, static_cast<double>(measure.weights[operation]) / measure.room);
        worth_[operation] =
            (share + 0.1) * (0.2 + steepness * tails[operation] / longest + 0.01 * random_share(random));
    }
    const Bits root(child_.size());
    const Amount stations = std::max(model_.least_stations, demands_[0].stations.set_parent(root.data()));
    Amount bound = demands_[0].price * stations;
    for (std::size_t index = 1; index < demands_.size(); ++index)
        bound += demands_[index].price * demands_[index].stations.set_parent(root.data());
    return stations > model_.max_stations ? unlimited : bound;
}

void WaveSpace::expand(const Word* state, Pass& pass) {
    pass_ = &pass;
    parent_ = state;
    const auto stations = static_cast<Amount>(state[model_.words + 1]);
    auto bound = static_cast<Amount>(state[model_.words]);
    for (Demand& demand : demands_) {
        const Amount least = &demand == &demands_[0] ? model_.least_stations - stations : 0;
        bound += demand.price * std::max(least, demand.stations.set_parent(state));
    }
    if (bound >= pass.cutoff()) return;
    if (learnt_) learnt_->add(state, stations, static_cast<Amount>(state[model_.words]));
    const Demand& all = demands_[0];
    const Amount affordable =
        all.price ? (pass.cutoff() - 1 - static_cast<Amount>(state[model_.words])) / all.price : unlimited;
    stations_left_ = std::min(affordable, model_.max_stations - stations);
    fitting_.clear();
    forced_ = left_ = 0;
    worth_left_ = 0;
    for (int operation : all.stations.by_tail()) {
        if (has(state, operation)) continue;
        ++left_;
        worth_left_ += worth_[operation];
        if (!is_subset(model_.before[operation], state, model_.words)) continue;
        if (size_.weights[operation] > size_.room || model_.time[operation] > model_.rooms.capacity.front() ||
            !fits_other_capacities(operation))
            return;
        fitting_.push_back(operation);
        forced_ += all.stations.tails()[operation] >= stations_left_;
    }
    if (const std::size_t most = forced_ + 64 + 16 * pass.width(); fitting_.size() > most && !takes_many()) {
        fitting_.resize(most);
        pass.cut(0);
    }
    const auto granted = budget_ = static_cast<std::int64_t>(fitting_.size() + 500 + 50 * pass.width());
    fill(0, 0, fitting_.size(), {});
    if (budget_ < 0) pass.cut(0);
    pass.spend((granted - budget_) * (4 + model_.count / 64) + model_.count * demands_.size());
}

// Where a station may take very many operations, looking at only some of them would waste it.
bool WaveSpace::takes_many() const {
    return std::all_of(measures_.begin(), measures_.end(),
                       [&](const Measure& measure) { return 32 * measure.stations() < model_.count; });
}

bool WaveSpace::fits_other_capacities(int operation) const {
    for (std::size_t index = 1; index < model_.capacities.size(); ++index) {
        const auto& [weights, room] = model_.capacities[index];
        Amount total = weights[operation];
        for (int member : chosen_) total += weights[member];
        if (total > room) return false;
    }
    return true;
}

// `fitting_` holds, from `begin` to `end`, the ready operations that the station can still take. Those before `from`
// were passed over, and matter only for whether the station is maximal.
void WaveSpace::fill(std::size_t begin, std::size_t from, std::size_t end, const Load& load) {
    if (fitting_.size() < 2 * end - begin) fitting_.resize(2 * end - begin);
    for (std::size_t rank = from; rank < end; ++rank) {
        if (--budget_ < 0) return;
        const int operation = fitting_[rank];
        if (chosen_.size() < forced_ && operation != fitting_[chosen_.size()]) return;
        const Load grown{load.size + size_.weights[operation], load.positions & model_.reach[operation],
                         load.parts | model_.parts_of[operation], load.worth + worth_[operation]};
        const Amount room = size_.room - grown.size;
        const bool has_others = model_.capacities.size() > 1;
        chosen_.push_back(operation);
        const Word* conflicts = model_.conflicts[operation];
        std::size_t kept = end;
        const auto keep_fitting = [&](std::size_t first, std::size_t last) {
            for (std::size_t index = first; index < last; ++index) {
                const int other = fitting_[kept] = fitting_[index];
                kept += !has(conflicts, other) & (size_.weights[other] <= room) &
                        ((grown.positions & model_.reach[other]) != 0) & (!has_others || fits_other_capacities(other));
            }
            return kept;
        };
        const std::size_t passed = keep_fitting(begin, rank);
        keep_fitting(rank + 1, end);
        fill(end, passed, kept, grown);
        chosen_.pop_back();
        if (chosen_.size() < forced_) return;
    }
    const Word free_parts = demands_.size() == 1 ? ~Word{0} : load.parts;
    const bool is_maximal = std::all_of(fitting_.begin() + begin, fitting_.begin() + end,
                                        [&](int operation) { return model_.parts_of[operation] & ~free_parts; });
    if (is_maximal && !chosen_.empty() && chosen_.size() >= forced_) offer(load);
}

void WaveSpace::offer(const Load& load) {
    auto price = static_cast<Amount>(parent_[model_.words]);
    for (const Demand& demand : demands_) price += demand.parts & load.parts ? demand.price : 0;
    const auto stations = static_cast<Amount>(parent_[model_.words + 1]) + 1;
    const Amount more = std::max(model_.least_stations - stations, demands_[0].stations.after(chosen_));
    if (stations + more > model_.max_stations || price + demands_[0].price * more >= pass_->cutoff()) return;
    if (chosen_.size() == left_)
        return learnt_ ? learnt_->add(child_at(price), stations, price) : pass_->finish(child_at(price), price);

    Amount bound = price + demands_[0].price * more, part_prices = 0;
    double guide = static_cast<double>(price + demands_[0].price * more * (demands_.size() > 1));
    for (std::size_t index = 1; index < demands_.size(); ++index) {
        const Demand& demand = demands_[index];
        const Amount needed = demand.stations.after(chosen_);
        bound += demand.price * needed;
        guide += static_cast<double>(demand.price) *
                 (static_cast<double>(needed) + demand.stations.share_after(chosen_)) / 2;
        part_prices += demand.price;
    }
    guide += (worth_left_ - load.worth) * (part_prices ? 0.3 * static_cast<double>(part_prices) : 1);
    if (known_ && bound < pass_->cutoff()) {
        std::uint64_t work = 0;
        const Amount sharper =
            price + demands_[0].price * more + known_->price_after(child_at(price), stations_left_ - 1, work);
        if (!pass_->spend(work)) budget_ = -1;
        guide += static_cast<double>(std::max<Amount>(0, sharper - bound));
        bound = std::max(bound, sharper);
    }
    if (pass_->wants(bound, guide)) pass_->add(child_at(price), bound, guide);
}

const Word* WaveSpace::child_at(Amount price) {
    std::copy_n(parent_, child_.size(), child_.data());
    for (int operation : chosen_) insert(child_.data(), operation);
    child_[model_.words] = price;
    ++child_[model_.words + 1];
    return child_.data();
}

Design WaveSpace::decode(const std::vector<const Word*>& path) const {
    Design design(path.size() - 1);
    for (std::size_t index = 1; index < path.size(); ++index)
        for_each_outside(path[index], path[index - 1], model_.words, [&](int operation) {
            design[index - 1].push_back({-1, {operation}});
        });
    return design;
}

}  // namespace

bool is_wave_line(const Model& model) {
    return model.tooling == Tooling::plain && model.simultaneous &&
           model.has_only(with::conflicts | with::positions | with::capacities | with::parts | with::part_prices);
}

std::unique_ptr<Space> make_wave_space(const Model& model) {
    return make_rung_space(model, nullptr, nullptr);
}

std::unique_ptr<Space> make_rung_space(const Model& model, SuffixTable* known, SuffixTable* learnt) {
    return std::make_unique<WaveSpace>(model, known, learnt);
}

}  // namespace taktline
