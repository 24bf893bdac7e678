#include "packing/plan.hpp"

#include "bounds/bin_packing.hpp"

namespace taktline {

Plan::Plan(const Model& model) : load(model), model_(model), is_tied_(model.count) {
    if (!model.has(with::loads)) raise_times();
    Measure lightest{load.weights[0], 1};
    for (int mode = 0; mode < model.mode_count(); ++mode) {
        lightest.room = std::max(lightest.room, load.rooms[mode].back());
        for (int operation = 0; operation < model.count; ++operation)
            lightest.weights[operation] = std::min(lightest.weights[operation], load.weights[mode][operation]);
    }
    for (Amount& weight : lightest.weights) weight = std::min(weight, lightest.room + 1);
    measures.push_back(lightest);
    if (model.has(with::loads | with::capacities))
        for (Measure& measure : station_measures(model))
            if (measure.weights != lightest.weights) measures.push_back(std::move(measure));
    double tightest = 0;
    for (const Measure& measure : measures) tightest = std::max(tightest, measure.share());
    for (std::size_t index = 0, plain = measures.size(); index < plain; ++index)
        for (Measure& rounded : rounded_measures(measures[index], index ? 1 : 5))
            if (rounded.share() > 0.8 * tightest) measures.push_back(std::move(rounded));
    find_tails();
    rank_operations();
    find_replacements();
}

// An operation that no other fits beside might as well fill its station.
void Plan::raise_times() {
    std::vector<Amount>& times = load.weights[0];
    const Amount shortest = *std::min_element(times.begin(), times.end()), room = load.rooms[0][0];
    for (Amount& time : times)
        if (time < room && time + shortest > room && time > shortest) time = room;
}

void Plan::find_tails() {
    tails = station_tails(model_, measures, model_.everything.data());
    for (const auto& group : model_.together) {
        int longest = 0;
        for (int member : group) longest = std::max(longest, tails[member]);
        for (int member : group) tails[member] = longest;
    }
    for (auto next = model_.order.rbegin(); next != model_.order.rend(); ++next) {
        for (int later : model_.successors[*next]) tails[*next] = std::max(tails[*next], tails[later]);
        for (const Distance& rule : model_.distances)
            if (rule.least > 0 && std::find(rule.left.begin(), rule.left.end(), *next) != rule.left.end())
                for (int later : rule.right)
                    tails[*next] = std::max(tails[*next], std::min(tails[later] + rule.least, model_.count + 1));
    }
}

void Plan::rank_operations() {
    const auto& [times, room] = measures[0];
    const Amount end = std::max(model_.least_stations, least_stations());
    weights_ = times;
    for (auto next = model_.order.rbegin(); next != model_.order.rend(); ++next) {
        Amount work = 0;
        for_each(model_.after[*next], model_.words, [&](int later) { work += times[later]; });
        if (model_.has(with::domains) && room < unlimited / 8 / model_.count)
            work = std::max(work, (std::min<Amount>(end, model_.count) - model_.latest[*next]) * room);
        for (int later : model_.successors[*next]) work = std::max(work, weights_[later]);
        weights_[*next] += work;
    }
    by_rank = model_.order;
    std::stable_sort(by_rank.begin(), by_rank.end(), [&](int a, int b) { return weights_[a] > weights_[b]; });
}

void Plan::find_replacements() {
    constexpr std::size_t most_replacements = 32;
    replacements.resize(model_.count);
    if (!model_.has_only(with::station_rules | with::machines | with::accounts | with::domains | with::distances))
        return;
    for (const auto* groups : {&model_.together, &model_.apart})
        for (const auto& group : *groups)
            for (int member : group) is_tied_[member] = true;
    for (const Distance& rule : model_.distances)
        for (const auto* side : {&rule.left, &rule.right})
            for (int member : *side) is_tied_[member] = true;
    const std::vector<Amount>& times = measures[0].weights;
    std::vector<int> by_time(by_rank.rbegin(), by_rank.rend());
    std::stable_sort(by_time.begin(), by_time.end(), [&](int a, int b) { return times[a] < times[b]; });
    for (auto weaker = by_time.begin(); weaker != by_time.end(); ++weaker) {
        const auto& successors = model_.successors[*weaker];
        for (auto other = weaker + 1; other != by_time.end() && replacements[*weaker].size() < most_replacements;
             ++other)
            if (!has(model_.after[*other], *weaker) &&
                std::all_of(successors.begin(), successors.end(),
                            [&](int later) { return has(model_.after[*other], later); }) &&
                (!model_.features || can_take_place(*weaker, *other)))
                replacements[*weaker].push_back(*other);
    }
}

// In whatever later station holds the other, as far as rules beyond time and precedence go.
bool Plan::can_take_place(int weaker, int other) const {
    if (is_tied_[weaker] || model_.reach[other] & ~model_.reach[weaker]) return false;
    const auto &own_sets = model_.sets_of[weaker], &other_sets = model_.sets_of[other];
    if (!std::includes(other_sets.begin(), other_sets.end(), own_sets.begin(), own_sets.end())) return false;
    for (const Measure& capacity : model_.capacities)
        if (capacity.weights[weaker] > capacity.weights[other]) return false;
    if (model_.has(with::domains) &&
        (model_.latest[weaker] < model_.latest[other] || !is_empty(model_.holes[weaker], model_.words)))
        return false;
    for (int w = 0; w < (model_.has(with::conflicts) ? model_.words : 0); ++w)
        if (model_.conflicts[weaker][w] & ~model_.conflicts[other][w] & ~model_.before[weaker][w]) return false;
    return true;
}

void Plan::sharpen(std::size_t width, const Control& control) {
    if (is_priced_ || width < 16 || model_.has(with::modes)) return;
    const double effort = 2e6 * static_cast<double>(width);
    is_priced_ = priced_effort(measures[0]) <= effort;
    if (auto priced = priced_measure(measures[0], effort, control)) {
        measures.push_back(*priced);
        find_tails();
    }
}

Amount Plan::least_stations() const {
    Amount stations = *std::max_element(tails.begin(), tails.end());
    for (const Measure& measure : measures) stations = std::max(stations, measure.stations());
    return stations;
}

void Plan::draw_guide(Random& random, std::vector<double>& shares, std::vector<double>& bonuses) const {
    const Measure& tightest = *std::max_element(
        measures.begin(), measures.end(), [](const Measure& a, const Measure& b) { return a.share() < b.share(); });
    const double boldness = model_.features ? 1 + 4 * random_share(random) * random_share(random) : 1;
    const double blend = 0.8 * random_share(random), large = 0.1 * boldness * random_share(random),
                 deep = 0.1 * boldness * random_share(random);
    const double longest_tail = *std::max_element(tails.begin(), tails.end());
    const double heaviest = static_cast<double>(std::max<Amount>(1, weights_[by_rank[0]]));
    shares.resize(model_.count);
    bonuses.resize(model_.count);
    for (int operation = 0; operation < model_.count; ++operation) {
        const double share =
            static_cast<double>(measures[0].weights[operation]) / static_cast<double>(measures[0].room);
        const double tight_share =
            static_cast<double>(tightest.weights[operation]) / static_cast<double>(tightest.room);
        const double depth = model_.has(with::domains) ? static_cast<double>(weights_[operation]) / heaviest
                                                       : tails[operation] / longest_tail;
        shares[operation] = (1 - blend) * share + blend * tight_share;
        bonuses[operation] =
            share * (large * share + deep * depth + large * is_tied_[operation] + 1e-4 * random_share(random));
    }
}

}  // namespace taktline
