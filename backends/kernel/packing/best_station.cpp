#include "packing/best_station.hpp"

#include <cmath>

namespace taktline {

BestStation::BestStation(const Model& model, const LeadingLoad& load)
    : model_(model),
      load_(load),
      rules_(model, load),
      mates_(model.count, model.count),
      bulk_(model.count),
      sharers_(model.sets.size()),
      held_(model.words),
      passed_(model.words),
      earlier_(model.count + 2, model.count),
      later_(earlier_),
      candidates_(model.count + 2) {
    for (const auto& group : model.together)
        for (int member : group)
            for (int mate : group) insert(mates_[member], mate);
    Measure work{load.weights[0], std::max<Amount>(1, load.rooms[0].back())};
    for (Amount& weight : work.weights) weight = std::min(weight, work.room);
    tightness_.push_back(1);
    for (const Measure& capacity : model.capacities)
        tightness_.push_back(capacity.room ? std::pow(capacity.share() / std::max(1.0, work.share()), 3) : 0);
}

double BestStation::search(int mode, int machines, const std::vector<double>& values, double floor, double tolerance,
                           std::int64_t& budget, const Found& found) {
    const Amount room = load_.rooms[mode][machines - 1];
    if (room < 0) return floor;
    times_ = load_.weights[mode].data();
    values_ = &values;
    found_ = &found;
    machines_ = machines;
    best_ = floor;
    tolerance_ = tolerance;
    budget_ = budget;
    rules_.begin(mode, machines);
    double bulk_left = 0;
    for (double tightness : tightness_) bulk_left += tightness * (1 + 1e-9);
    candidates_[0].clear();
    for (int operation = 0; operation < model_.count; ++operation) {
        bulk_[operation] = static_cast<double>(times_[operation]) / static_cast<double>(std::max<Amount>(1, room));
        for (std::size_t index = 0; index < model_.capacities.size(); ++index) {
            const auto& [weights, most] = model_.capacities[index];
            if (most)
                bulk_[operation] +=
                    tightness_[index + 1] * static_cast<double>(weights[operation]) / static_cast<double>(most);
        }
        if (values[operation] > 0) candidates_[0].push_back({operation, 0, 0});
    }
    list_candidates(1, 0, room);
    branch(1, room, bulk_left, 0, 0);
    budget = budget_;
    return budget < 0 ? HUGE_VAL : best_ + tolerance;
}

void BestStation::branch(int depth, Amount idle, double bulk_left, double value, Amount paid) {
    if (value > best_) {
        best_ = value;
        (*found_)(station_, paid);
    }
    const std::vector<Candidate>& candidates = candidates_[depth];
    std::size_t rank = 0;
    for (; rank < candidates.size() && budget_ >= 0; ++rank) {
        if (value + most_from(candidates, rank, bulk_left) <= best_ + tolerance_) break;
        const std::size_t size = station_.size();
        Amount new_idle = idle, new_paid = paid;
        double new_bulk = bulk_left, new_value = value;
        if (take(depth + 1, candidates[rank].operation, new_idle, new_bulk, new_value, new_paid)) {
            list_candidates(depth + 1, rank + 1, new_idle);
            branch(depth + 1, new_idle, new_bulk, new_value, new_paid);
        }
        for (; station_.size() > size; station_.pop_back()) {
            rules_.pop(station_.back());
            erase(held_.data(), station_.back());
        }
        insert(passed_.data(), candidates[rank].operation);
        budget_ -= 10;
    }
    while (rank-- > 0) erase(passed_.data(), candidates[rank].operation);
}

// Each candidate bears an even share of the price of a set that is still untouched.
void BestStation::list_candidates(int depth, std::size_t from, Amount idle) {
    std::vector<Candidate>& candidates = candidates_[depth];
    const std::vector<Candidate>& before = candidates_[depth - 1];
    candidates.clear();
    budget_ -= static_cast<std::int64_t>(before.size() - from);
    for (; from < before.size(); ++from) {
        const int operation = before[from].operation;
        if (!may_join(depth, operation, idle)) continue;
        candidates.push_back({operation, (*values_)[operation], 0});
        for (int set : model_.sets_of[operation]) ++sharers_[set];
    }
    for (Candidate& next : candidates) {
        for (int set : model_.sets_of[next.operation])
            if (!has(rules_.touched(), set))
                next.value -= static_cast<double>(machines_ * model_.prices.sets[set]) / sharers_[set];
        next.rate = next.value / (bulk_[next.operation] + 1e-12);
    }
    for (const Candidate& next : candidates)
        for (int set : model_.sets_of[next.operation]) sharers_[set] = 0;
    const auto is_better = [](const Candidate& a, const Candidate& b) {
        return a.rate > b.rate || (a.rate == b.rate && a.operation < b.operation);
    };
    if (depth == 1 || !sharers_.empty()) std::sort(candidates.begin(), candidates.end(), is_better);
}

bool BestStation::may_join(int depth, int operation, Amount idle) const {
    if ((idle -= times_[operation]) < 0 || has(held_.data(), operation)) return false;
    for (int w = 0; w < model_.words; ++w) {
        const Word between =
            (earlier_[depth][w] & model_.after[operation][w]) | (later_[depth][w] & model_.before[operation][w]);
        if (between & passed_[w]) return false;
        for (Word rest = between & ~held_[w]; rest; rest &= rest - 1)
            if ((idle -= times_[w * 64 + lowest_bit(rest)]) < 0) return false;
    }
    return rules_.fits(operation);
}

// Takes the operation and all that must come with it. The caller gives them back.
bool BestStation::take(int depth, int operation, Amount& idle, double& bulk_left, double& value, Amount& paid) {
    Word *earlier = earlier_[depth], *later = later_[depth];
    std::copy_n(earlier_[depth - 1], model_.words, earlier);
    std::copy_n(later_[depth - 1], model_.words, later);
    while (operation >= 0) {
        if (has(passed_.data(), operation) || (idle -= times_[operation]) < 0 || !rules_.fits(operation)) return false;
        const Amount price = rules_.push(operation);
        station_.push_back(operation);
        insert(held_.data(), operation);
        paid += price;
        value += (*values_)[operation] - static_cast<double>(machines_ * price);
        bulk_left -= bulk_[operation];
        unite(earlier, model_.before[operation], model_.words);
        unite(later, model_.after[operation], model_.words);
        // A mate counts as lying both before and after.
        unite(earlier, mates_[operation], model_.words);
        unite(later, mates_[operation], model_.words);
        operation = -1;
        for (int w = 0; w < model_.words && operation < 0; ++w)
            if (const Word owed = earlier[w] & later[w] & ~held_[w]) operation = w * 64 + lowest_bit(owed);
    }
    return true;
}

// The fractional knapsack.
double BestStation::most_from(const std::vector<Candidate>& candidates, std::size_t from, double bulk_left) const {
    double most = 0;
    for (; from < candidates.size() && candidates[from].value > 0; ++from) {
        const Candidate& next = candidates[from];
        if (bulk_[next.operation] > bulk_left)
            return most + next.value * std::max(0.0, bulk_left) / bulk_[next.operation];
        most += next.value;
        bulk_left -= bulk_[next.operation];
    }
    return most;
}

}  // namespace taktline
