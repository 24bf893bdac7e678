#include "bounds/measures.hpp"

#include <utility>

#include "bounds/neighbours.hpp"

namespace taktline {

std::vector<Amount> least_work(const Model& model) {
    std::vector<Amount> work = model.time;
    if (!model.return_setups || model.crew) return work;
    for (int target = 0; target < model.count; ++target) {
        Amount least = model.return_setup(target, target);
        for (int source = 0; source < model.count && least > 0; ++source) {
            const Amount onward = model.setup(source, target), back = model.return_setup(source, target);
            if (onward < least && may_follow(model, source, target)) least = onward;
            if (back < least && may_return(model, source, target)) least = back;
        }
        work[target] += least;
    }
    return work;
}

Amount least_time(const Model& model, int operation, int part) {
    if (model.part_times.empty()) return model.time[operation];
    Amount least = unlimited;
    for (int mode = 0; mode < model.mode_count(); ++mode)
        if (model.is_able(mode, operation)) least = std::min(least, model.time_of(operation, part, mode));
    return least < unlimited ? least : 0;
}

Amount least_handling(const Model& model) {
    Amount least = unlimited;
    for (Word parts : model.parts_of) {
        Amount weight = 0;
        for_each_bit(parts, [&](int part) { weight += model.shares[part]; });
        least = std::min(least, weight);
    }
    return least * model.handling;
}

std::vector<Measure> station_measures(const Model& model) {
    std::vector<Measure> measures;
    const auto add = [&](Measure measure) {
        if (measure.room > 0 && measure.total() > measure.room) measures.push_back(std::move(measure));
    };
    for (const Measure& capacity : model.capacities) add(capacity);
    if (model.tooling == Tooling::blocks && model.tools_per_station < model.count) {
        constexpr Amount whole_block = 720'720;  // splits evenly among up to 16 operations
        std::vector<Amount> shares(model.count, whole_block);
        for (const Tool& block : model.tools)
            for (int operation : block.operations)
                shares[operation] =
                    std::min(shares[operation], whole_block / static_cast<Amount>(block.operations.size()));
        add({shares, whole_block * model.tools_per_station});
    }
    if (model.tooling != Tooling::plain || model.simultaneous) return measures;
    const std::vector<Amount> work = least_work(model);
    const Amount crew = std::max(1, model.crew);
    Measure mean{std::vector<Amount>(model.count), model.shares.empty() ? 0 : crew * model.rooms.mean.back()};
    for (int part = 0; part < model.part_count; ++part) {
        std::vector<Amount> weights(model.count);
        for (int operation = 0; operation < model.count; ++operation) {
            if (!(model.parts_of[operation] >> part & 1)) continue;
            weights[operation] = work[operation] - model.time[operation] + least_time(model, operation, part);
            if (mean.room) mean.weights[operation] += model.shares[part] * weights[operation];
        }
        add({weights, crew * model.rooms.capacity.back()});
    }
    if (mean.room) mean.room -= crew * least_handling(model);
    add(mean);
    return measures;
}

namespace {

// The successors with a tail of at least `level` all lie `level - 1` or more stations before the end.
int tail_by_measure(const Model& model, const Measure& measure, const std::vector<int>& tails, const Word* among,
                    int operation, std::vector<Amount>& by_level) {
    int highest = 0;
    for_each(model.after[operation], model.words, [&](int later) {
        if (!has(among, later)) return;
        by_level[tails[later]] += measure.weights[later];
        highest = std::max(highest, tails[later]);
    });
    const bool counts = has(among, operation);
    Amount tail = 0, weight = counts && !model.simultaneous ? measure.weights[operation] : 0;
    for (int level = highest; level > 0; --level) {
        weight += std::exchange(by_level[level], 0);
        tail = std::max(tail, divide_up(weight, measure.room) + level - 1 + (counts && model.simultaneous));
    }
    return static_cast<int>(std::min<Amount>(tail, model.count));
}

// Successors that conflict in pairs need a station each. The clique is greedy, longest tail first.
int tail_by_clique(const Model& model, const std::vector<int>& tails, const Word* among, int operation) {
    constexpr std::size_t most_looked_at = 24, most_starts = 6;
    std::vector<int> longest, clique;
    for_each(model.after[operation], model.words, [&](int later) {
        if (has(among, later)) longest.push_back(later);
    });
    const std::size_t count = std::min(longest.size(), most_looked_at);
    std::partial_sort(longest.begin(), longest.begin() + count, longest.end(),
                      [&](int a, int b) { return std::make_pair(tails[a], a) > std::make_pair(tails[b], b); });
    int tail = 0;
    for (std::size_t start = 0; start < std::min(count, most_starts); ++start) {
        clique.clear();
        for (std::size_t rank = start; rank < count; ++rank) {
            const int next = longest[rank];
            if (!std::all_of(clique.begin(), clique.end(),
                             [&](int member) { return has(model.conflicts[next], member); }))
                continue;
            tail = std::max(tail, tails[next] + static_cast<int>(clique.size()));
            clique.push_back(next);
        }
    }
    return tail + (model.simultaneous && has(among, operation));
}

}  // namespace

std::vector<int> station_tails(const Model& model, const std::vector<Measure>& measures, const Word* among) {
    constexpr double most_pairs = 3e7;
    const bool affordable = 0.5 * model.count * model.count * measures.size() <= most_pairs;
    std::vector<int> tails(model.count);
    std::vector<Amount> by_level(model.count + 1);
    for (auto next = model.order.rbegin(); next != model.order.rend(); ++next) {
        const int operation = *next;
        const bool counts = has(among, operation);
        int tail = counts;
        for (int later : model.successors[operation]) {
            const bool strictly = model.simultaneous || (has(model.conflicts[operation], later) && has(among, later));
            tail = std::max(tail, tails[later] + (counts && strictly));
        }
        for (std::size_t index = 0; index < (affordable ? measures.size() : 0); ++index)
            tail = std::max(tail, tail_by_measure(model, measures[index], tails, among, operation, by_level));
        if (affordable && !model.conflicts_are_implied)
            tail = std::max(tail, tail_by_clique(model, tails, among, operation));
        tails[operation] = std::min(tail, model.count);
    }
    return tails;
}

std::vector<Amount> tool_price_tails(const Model& model) {
    std::vector<Amount> cheapest(model.count, -1), tails(model.count);
    for (std::size_t tool = 0; tool < model.tools.size(); ++tool)
        for (int operation : model.tools[tool].operations)
            if (cheapest[operation] < 0 || model.prices.tools[tool] < cheapest[operation])
                cheapest[operation] = model.prices.tools[tool];
    for (auto next = model.order.rbegin(); next != model.order.rend(); ++next) {
        for (int later : model.successors[*next]) tails[*next] = std::max(tails[*next], tails[later]);
        tails[*next] += std::max<Amount>(0, cheapest[*next]);
    }
    return tails;
}

}  // namespace taktline
