// Equipment in sequence, with no rule on which operations share a station. A child adds one unit, which takes every
// ready operation that it can do within a chosen time; a station takes units until the next one does not fit.
#include "bounds/measures.hpp"
#include "bounds/ranking.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

class UnitSpace final : public Space {
public:
    explicit UnitSpace(const Model& model);

    Layout layout() const override { return {model_.words, 0, 2, 1}; }
    Amount prepare(std::size_t width, Random& random, const Control& control) override;
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override;
    bool supersets_dominate() const override { return true; }

private:
    // The stations so far and the last one's load are one number, because a station fewer outweighs any load.
    Amount position(Amount stations, Amount load) const { return stations * (capacity_ + 1) + load; }
    Amount stations_at(Word position) const { return static_cast<Amount>(position) / (capacity_ + 1); }
    Word advanced(Word from, Amount time) const;
    Amount stations_to_finish(const Word* state) const;
    Amount price_to_finish(const Word* state) const;
    void offer(const Word* parent, int kind, Amount time, double worth_left, Pass& pass);

    const Model& model_;
    const Amount capacity_, station_price_;
    const bool counts_stations_;
    const int price_at_, position_at_, unit_at_;
    std::vector<std::vector<std::pair<Amount, int>>> quickest_first_;
    std::vector<Amount> price_tails_, time_tails_;
    std::vector<int> by_price_tail_, by_time_tail_;
    std::vector<double> worth_;
    Bits ready_, child_;
};

UnitSpace::UnitSpace(const Model& model)
    : model_(model),
      capacity_(model.rooms.capacity.front()),
      station_price_(model.prices.station + model.prices.machine),
      counts_stations_(station_price_ > 0 || model.max_stations < model.count),
      price_at_(model.words),
      position_at_(model.words + 1),
      unit_at_(model.words + 2),
      price_tails_(tool_price_tails(model)),
      time_tails_(model.count),
      by_price_tail_(largest_first(price_tails_)),
      ready_(model.words),
      child_(model.words + 3) {
    for (const Tool& tool : model.tools) {
        auto& abilities = quickest_first_.emplace_back();
        for (std::size_t rank = 0; rank < tool.operations.size(); ++rank)
            if (tool.times[rank] <= capacity_) abilities.emplace_back(tool.times[rank], tool.operations[rank]);
        std::sort(abilities.begin(), abilities.end());
    }
    for (auto next = model.order.rbegin(); next != model.order.rend(); ++next) {
        Word longest = 0;
        for (int later : model.successors[*next]) longest = std::max<Word>(longest, time_tails_[later]);
        time_tails_[*next] = static_cast<Amount>(advanced(longest, std::min(model.time[*next], capacity_)));
    }
    by_time_tail_ = largest_first(time_tails_);
}

Amount UnitSpace::prepare(std::size_t, Random& random, const Control&) {
    const auto longest = static_cast<double>(std::max<Amount>(1, price_tails_[by_price_tail_[0]]));
    const double scale =
        (longest + static_cast<double>(station_price_ * stations_at(time_tails_[by_time_tail_[0]]))) / model_.count;
    const double weight = 0.2 + 0.6 * random_share(random);
    worth_.resize(model_.count);
    for (int operation = 0; operation < model_.count; ++operation)
        worth_[operation] = weight * scale * (0.5 + static_cast<double>(price_tails_[operation]) / longest);
    const Bits root(child_.size());
    const Amount stations = stations_to_finish(root.data());
    return stations > model_.max_stations ? unlimited : price_to_finish(root.data()) + station_price_ * stations;
}

Word UnitSpace::advanced(Word from, Amount time) const {
    const Amount stations = stations_at(from), load = static_cast<Amount>(from) - position(stations, 0);
    return stations && load + time <= capacity_ ? from + time : position(stations + 1, time);
}

// The longest chain is packed from the line's end; its first station may be the open one.
Amount UnitSpace::stations_to_finish(const Word* state) const {
    const Amount chain = time_tails_[by_time_tail_[first_outside(by_time_tail_, state)]];
    const Amount stations = stations_at(chain);
    return std::max(model_.least_stations,
                    stations_at(advanced(state[position_at_], chain - position(stations, 0))) + stations - 1);
}

Amount UnitSpace::price_to_finish(const Word* state) const {
    return price_tails_[by_price_tail_[first_outside(by_price_tail_, state)]];
}

void UnitSpace::expand(const Word* state, Pass& pass) {
    std::fill(ready_.begin(), ready_.end(), 0);
    double worth_left = 0;
    for_each_outside(model_.everything.data(), state, model_.words, [&](int operation) {
        worth_left += worth_[operation];
        if (is_subset(model_.before[operation], state, model_.words)) insert(ready_.data(), operation);
    });
    for (std::size_t kind = 0; kind < quickest_first_.size(); ++kind) {
        std::copy_n(state, model_.words, child_.data());
        double worth = worth_left;
        Amount span = -1;
        for (const auto& [time, operation] : quickest_first_[kind]) {
            if (!has(ready_.data(), operation)) continue;
            if (counts_stations_ && span >= 0 && time > span) offer(state, static_cast<int>(kind), span, worth, pass);
            insert(child_.data(), operation);
            worth -= worth_[operation];
            span = time;
        }
        if (span >= 0) offer(state, static_cast<int>(kind), span, worth, pass);
        pass.spend(quickest_first_[kind].size() / 2 + 1);
    }
}

void UnitSpace::offer(const Word* parent, int kind, Amount time, double worth_left, Pass& pass) {
    Word* child = child_.data();
    child[price_at_] = parent[price_at_] + model_.prices.tools[kind];
    child[position_at_] = counts_stations_ ? advanced(parent[position_at_], time) : 0;
    child[unit_at_] = static_cast<Word>(time) * model_.tools.size() + kind;
    const bool finished = is_equal(child, model_.everything.data(), model_.words);
    const Amount stations = finished ? stations_at(child[position_at_]) : stations_to_finish(child);
    if (stations > model_.max_stations) return;
    const Amount price = static_cast<Amount>(child[price_at_]) + station_price_ * stations;
    if (finished) return pass.finish(child, price);
    const Amount bound = price + price_to_finish(child);
    const double used = static_cast<double>(child[position_at_]) / static_cast<double>(capacity_ + 1);
    const double guide =
        static_cast<double>(bound) + worth_left + (0.5 * static_cast<double>(station_price_) + 0.01) * used;
    if (pass.wants(bound, guide)) pass.add(child, bound, guide);
}

Design UnitSpace::decode(const std::vector<const Word*>& path) const {
    Design design;
    Word at = 0;
    for (std::size_t index = 1; index < path.size(); ++index) {
        const Word unit = path[index][unit_at_];
        at = advanced(at, static_cast<Amount>(unit / model_.tools.size()));
        design.resize(stations_at(at));
        Step& step = design.back().emplace_back();
        step.tool = static_cast<int>(unit % model_.tools.size());
        for_each_outside(path[index], path[index - 1], model_.words,
                         [&](int operation) { step.operations.push_back(operation); });
    }
    return design;
}

}  // namespace

bool is_unit_line(const Model& model) {
    return model.tooling == Tooling::equipment && !model.simultaneous && model.has_only(0);
}

std::unique_ptr<Space> make_unit_space(const Model& model) {
    return std::make_unique<UnitSpace>(model);
}

}  // namespace taktline
