// Operations in simultaneous stations. A child is a whole station of ready operations, to which no other can be added
// without serving another part type.
#include <limits>

#include "bounds/measures.hpp"
#include "bounds/ranking.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

// The operations that count towards one price: all of them for stations, or those of one part type.
struct Demand {
    Amount price;
    Word parts;
    std::vector<int> tails, by_tail;
    // For the expansion under way.
    std::size_t first = 0;
    std::vector<Amount> left;
};

class WaveSpace final : public Space {
public:
    explicit WaveSpace(const Model& model);

    // The finished operations; the price; the stations, which matter only under a limit.
    Layout layout() const override { return {model_.words, 0, 1 + limits_stations_, 1 - limits_stations_}; }
    Amount prepare(std::size_t width, Random& random, const Control& control) override;
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override;
    bool supersets_dominate() const override { return true; }

private:
    struct Load {
        Amount count = 0, size = 0;
        Word positions = ~Word{0}, parts = 0;
        double worth = 0;
    };

    void sum_what_is_left(const Word* state);
    Amount stations_for(const Demand& demand, const Word* done, double& share) const;
    bool takes_many() const;
    bool accepts(const Load& load, const Word* banned, int operation) const;
    void fill(std::size_t from, const Load& load, int depth);
    void offer(const Load& load);

    const Model& model_;
    const bool limits_stations_;
    std::vector<Measure> measures_;
    std::vector<Demand> demands_;
    std::vector<double> worth_;

    // The expansion under way.
    Pass* pass_ = nullptr;
    const Word* parent_ = nullptr;
    Bits child_;
    std::vector<Bits> banned_;
    std::vector<int> ready_, chosen_;
    std::size_t forced_ = 0;
    double worth_left_ = 0;
    std::int64_t budget_ = 0;
};

WaveSpace::WaveSpace(const Model& model)
    : model_(model), limits_stations_(model.max_stations < model.count), measures_(station_measures(model)), child_(model.words + 2) {
    const auto add = [&](Amount price, Word parts) {
        Bits among(model.words);
        for (int operation = 0; operation < model.count; ++operation)
            if (model.parts_of[operation] & parts) insert(among.data(), operation);
        Demand demand{price, parts, station_tails(model, measures_, among.data()), {}, 0, {}};
        demand.by_tail = largest_first(demand.tails);
        demands_.push_back(std::move(demand));
    };
    add(model.prices.station + model.prices.machine, ~Word{0});
    for (int part = 0; part < model.part_count; ++part)
        if (model.prices.parts[part]) add(model.prices.parts[part], Word{1} << part);
}

Amount WaveSpace::prepare(std::size_t, Random& random, const Control&) {
    const std::vector<int>& tails = demands_[0].tails;
    const double longest = tails[demands_[0].by_tail[0]], steepness = 0.5 + 2 * random_share(random);
    worth_.resize(model_.count);
    for (int operation = 0; operation < model_.count; ++operation) {
        double share = 0.1;
        for (const Measure& measure : measures_) share = std::max(share, static_cast<double>(measure.weights[operation]) / measure.room);
        worth_[operation] = (share + 0.1) * (0.2 + steepness * tails[operation] / longest + 0.01 * random_share(random));
    }
    const Bits root(child_.size());
    sum_what_is_left(root.data());
    double share = 0;
    const Amount stations = std::max(model_.least_stations, stations_for(demands_[0], root.data(), share));
    Amount bound = demands_[0].price * stations;
    for (std::size_t index = 1; index < demands_.size(); ++index)
        bound += demands_[index].price * stations_for(demands_[index], root.data(), share);
    return stations > model_.max_stations ? unlimited : bound;
}

void WaveSpace::sum_what_is_left(const Word* state) {
    for (Demand& demand : demands_) {
        demand.first = first_outside(demand.by_tail, state);
        demand.left.assign(measures_.size(), 0);
        for (std::size_t index = 0; index < measures_.size(); ++index)
            for_each_outside(model_.everything.data(), state, model_.words, [&](int operation) {
                if (model_.parts_of[operation] & demand.parts) demand.left[index] += measures_[index].weights[operation];
            });
    }
}

Amount WaveSpace::stations_for(const Demand& demand, const Word* done, double& share) const {
    const std::size_t first = first_outside(demand.by_tail, done, demand.first);
    Amount stations = first < demand.by_tail.size() ? demand.tails[demand.by_tail[first]] : 0;
    share = static_cast<double>(stations);
    for (std::size_t index = 0; index < measures_.size(); ++index) {
        Amount left = demand.left[index];
        for (int operation : chosen_)
            if (model_.parts_of[operation] & demand.parts) left -= measures_[index].weights[operation];
        if (left > stations * measures_[index].room) stations = divide_up(left, measures_[index].room);
        share += static_cast<double>(left) / static_cast<double>(measures_[index].room);
    }
    share /= static_cast<double>(1 + measures_.size());
    return stations;
}

void WaveSpace::expand(const Word* state, Pass& pass) {
    pass_ = &pass;
    parent_ = state;
    sum_what_is_left(state);
    const Demand& all = demands_[0];
    const Amount affordable = all.price ? (pass.cutoff() - 1 - static_cast<Amount>(state[model_.words])) / all.price : unlimited;
    const Amount stations_left = std::min(affordable, model_.max_stations - static_cast<Amount>(state[model_.words + 1]));
    ready_.clear();
    forced_ = 0;
    worth_left_ = 0;
    for (std::size_t rank = all.first; rank < all.by_tail.size(); ++rank) {
        const int operation = all.by_tail[rank];
        if (has(state, operation)) continue;
        worth_left_ += worth_[operation];
        if (!is_subset(model_.before[operation], state, model_.words)) continue;
        ready_.push_back(operation);
        forced_ += all.tails[operation] >= stations_left;
    }
    if (const std::size_t most = forced_ + 64 + 16 * pass.width(); ready_.size() > most && !takes_many()) {
        ready_.resize(most);
        pass.cut(0);
    }
    if (banned_.size() <= ready_.size()) banned_.resize(ready_.size() + 1, Bits(model_.words));
    std::copy_n(state, model_.words, child_.data());
    const auto granted = budget_ = static_cast<std::int64_t>(ready_.size() + 500 + 50 * pass.width());
    fill(0, {}, 0);
    if (budget_ < 0) pass.cut(0);
    pass.spend((granted - budget_) * (4 + ready_.size() / 2) + model_.count * demands_.size() / 2);
}

// Where a station may take very many operations, looking at only some of them would waste it.
bool WaveSpace::takes_many() const {
    return std::all_of(measures_.begin(), measures_.end(),
                       [&](const Measure& measure) { return 32 * measure.stations() < model_.count; });
}

bool WaveSpace::accepts(const Load& load, const Word* banned, int operation) const {
    return !has(banned, operation) && load.size + model_.size[operation] <= model_.size_per_station &&
           load.count < model_.operations_per_station && load.positions & model_.reach[operation] &&
           model_.time[operation] <= model_.capacity.front();
}

void WaveSpace::fill(std::size_t from, const Load& load, int depth) {
    const Word* banned = banned_[depth].data();
    const bool parts_are_free = demands_.size() == 1;
    bool is_maximal = true;
    for (std::size_t rank = from; rank < ready_.size(); ++rank) {
        const int operation = ready_[rank];
        if (accepts(load, banned, operation)) {
            if (--budget_ < 0) return;
            for (int w = 0; w < model_.words; ++w) banned_[depth + 1][w] = banned[w] | model_.conflicts[operation][w];
            insert(child_.data(), operation);
            chosen_.push_back(operation);
            fill(rank + 1,
                 {load.count + 1, load.size + model_.size[operation], load.positions & model_.reach[operation],
                  load.parts | model_.parts_of[operation], load.worth + worth_[operation]},
                 depth + 1);
            chosen_.pop_back();
            erase(child_.data(), operation);
            is_maximal &= !parts_are_free && model_.parts_of[operation] & ~load.parts;
        }
        if (rank < forced_) return;
    }
    for (std::size_t rank = forced_; is_maximal && rank < from; ++rank) {
        const int operation = ready_[rank];
        is_maximal = has(child_.data(), operation) || !accepts(load, banned, operation) ||
                     (!parts_are_free && model_.parts_of[operation] & ~load.parts);
    }
    if (is_maximal && depth) offer(load);
}

void WaveSpace::offer(const Load& load) {
    Word* child = child_.data();
    auto price = static_cast<Amount>(parent_[model_.words]);
    for (const Demand& demand : demands_) price += demand.parts & load.parts ? demand.price : 0;
    const auto stations = static_cast<Amount>(parent_[model_.words + 1]) + 1;
    child[model_.words] = price;
    child[model_.words + 1] = stations;
    double share = 0;
    const Amount more = std::max(model_.least_stations - stations, stations_for(demands_[0], child, share));
    if (stations + more > model_.max_stations) return;
    if (is_equal(child, model_.everything.data(), model_.words)) return pass_->finish(child, price);

    Amount bound = price + demands_[0].price * more, part_prices = 0;
    double guide = static_cast<double>(price + demands_[0].price * more * (demands_.size() > 1));
    for (std::size_t index = 1; index < demands_.size(); ++index) {
        bound += demands_[index].price * stations_for(demands_[index], child, share);
        guide += static_cast<double>(demands_[index].price) * share;
        part_prices += demands_[index].price;
    }
    guide += (worth_left_ - load.worth) * (part_prices ? tune("WW", 0.3) * static_cast<double>(part_prices) : 1);
    if (pass_->wants(bound, guide)) pass_->add(child, bound, guide);
}

Design WaveSpace::decode(const std::vector<const Word*>& path) const {
    Design design(path.size() - 1);
    for (std::size_t index = 1; index < path.size(); ++index)
        for_each_outside(path[index], path[index - 1], model_.words,
                         [&](int operation) { design[index - 1].push_back({-1, {operation}}); });
    return design;
}

}  // namespace

bool is_wave_line(const Model& model) {
    return model.tooling == Tooling::plain && model.simultaneous && model.machines_per_station() == 1 &&
           !model.is_numbered() && model.caps.empty() && model.together.empty() && model.apart.empty();
}

std::unique_ptr<Space> make_wave_space(const Model& model) {
    return std::make_unique<WaveSpace>(model);
}

}  // namespace taktline
