#include "rebalance/rebalance_space.hpp"

namespace taktline {

namespace {
constexpr double margin = 1e-4;  // of a move; far above rounding errors
constexpr double endless = 1e30;
}  // namespace

RebalanceSpace::RebalanceSpace(const Model& model)
    : model_(model),
      slots_(model),
      worths_(model, slots_),
      gain_tree_(worths_),
      shedding_(model, slots_),
      menu_(model, slots_),
      leading_load_(model),
      rules_(model, leading_load_),
      has_rules_(model.has(with::station_rules)),
      gain_nodes_(slots_.count),
      child_(model.words + fields) {
    rules_.begin(0, 1);
}

void RebalanceSpace::improve_bound(std::uint64_t work, const Control& control) {
    if (slots_.narrow(control.cutoff())) worths_.improve(work, control);
}

Amount RebalanceSpace::prepare(std::size_t, Random& random, const Control& control) {
    if (!slots_.narrow(std::min(target_, control.cutoff()))) return unlimited;
    worths_.settle(control);
    gain_tree_.reset(slots_.count);
    worth_weight_ = random_share(random);
    work_weight_ = random_share(random) * random_share(random) / slots_.usual_time;

    has_given_up_ = false;
    const Bits nothing(model_.words);
    return price(slots_.least_stations, std::max<double>(worths_.bound(), shedding_.begin(nothing.data(), 0)));
}

Amount RebalanceSpace::least_stations(Amount work_left, Amount closed) const {
    return std::max<Amount>(slots_.least_stations, closed + divide_up(work_left, std::max<Amount>(1, slots_.room)));
}

Amount RebalanceSpace::price(Amount count, double least_moves) const {
    if (least_moves > slots_.most_moves + margin || count > slots_.most_stations) return unlimited;
    return slots_.price(count, static_cast<Amount>(std::max(0.0, least_moves + 1 - margin)));
}

double RebalanceSpace::worth_left(int slot) const {
    const double* worth = worths_.in(slot);
    double sum = 0;
    for (int operation : left_) sum += worth[operation];
    return sum;
}

void RebalanceSpace::expand(const Word* state, Pass& pass) {
    has_given_up_ |= target_ < unlimited && pass.threshold() < endless;
    if (has_given_up_) return pass.cut(0);
    pass_ = &pass;
    state_ = state + model_.words;
    std::copy_n(state, model_.words, child_.begin());
    number_ = static_cast<int>(state_[model_.is_numbered() ? number : stations]) + 1;
    const int start = static_cast<int>(state_[next_slot]);
    left_.clear();
    work_left_ = 0;
    int late = 0;
    for (int operation : slots_.order) {
        if (has(state, operation)) continue;
        left_.push_back(operation);
        work_left_ += model_.time[operation];
        late += is_late(operation, start);
    }
    moved_ = static_cast<int>(state_[moves]) - late;
    stations_ = least_stations(work_left_, static_cast<Amount>(state_[stations]));
    const Amount spare = std::min(target_, pass.cutoff()) - 1 - slots_.price(stations_, 0);
    if (number_ > slots_.most_stations || spare < 0) return;
    most_moves_ = static_cast<double>(spare / slots_.move_price) + margin;

    int shed = shedding_.begin(state, start);
    fill(start, late, shed - shedding_.of(start));
    // An inserted station takes the first gap that it can, so only old stations are skipped to.
    for (int slot = start + 1; !slots_.is_numbered && slot < slots_.count; ++slot) {
        shed -= shedding_.of(slot - 1);
        if (slots_.repeats(slot)) continue;
        late = 0;
        for (int operation : left_) late += is_late(operation, slot);
        const double by_worth = worth_left(slot) - worths_.gain(slot, slots_.most_stations - number_ + 1);
        const double least = std::max<double>(by_worth, late + shed), mixed = std::min<double>(by_worth, late + shed);
        const double rest = work_weight_ * static_cast<double>(std::max<Amount>(0, work_left_ - slots_.room));
        if (!pass.wants(price(stations_, moved_ + least), moved_ + mixed + rest)) break;
        fill(slot, late, shed - shedding_.of(slot));
    }
}

// Follows the finished operations down the slot's tree. Returns by how much that raises the bound.
double RebalanceSpace::lose_gain(int slot, int& node) {
    const int uses =
        slots_.repeats(slot) ? slots_.most_stations - std::max(slot, number_) : slot < slots_.most_stations;
    if (uses <= 0) return 0;
    const double before = gain_tree_.gain(node);
    node = gain_tree_.descend(node, child_.data());
    return uses * (before - gain_tree_.gain(node));
}

// `late` operations have their home before the slot, and the later slots must `shed` so many.
void RebalanceSpace::fill(int slot, int late, int shed) {
    slot_ = slot;
    const int next = slots_.next(slot), stations_after = slots_.most_stations - number_;
    const bool must_fill = divide_up(work_left_, std::max<Amount>(1, slots_.room)) > stations_after;
    most_idle_ = slots_.room - (must_fill ? work_left_ - stations_after * slots_.room : 0);
    if (!pass_->spend(5 * left_.size())) return;
    if (!menu_.list(child_.data(), left_, number_, slot, worths_.in(next))) return;

    guide_base_ = work_weight_ * static_cast<double>(work_left_ - slots_.room);
    least_cut_ = endless;
    steps_left_ = 2000 + 20 * static_cast<std::int64_t>(pass_->width() + menu_.size());
    double by_worth = moved_ + worth_left(next) - worths_.gain(next, stations_after);
    for (int later = next; slots_.is_numbered && later < slots_.count; ++later)
        by_worth += lose_gain(later, gain_nodes_[later] = later);
    choose(menu_.begin(), {slots_.room, unlimited, by_worth, moved_ + late + menu_.absent(), shed});
    pass_->cut(price(stations_, least_cut_));
    pass_->spend(10 * menu_.size());
}

bool RebalanceSpace::can_take(const Menu::Item& item, Amount room) const {
    if (item.time > room) return false;
    for (int source : model_.predecessors[item.operation])
        if (!has(child_.data(), source)) return false;
    return !has_rules_ || rules_.fits(item.operation);
}

void RebalanceSpace::choose(const Menu::Item* item, Draft draft) {
    for (; item->shortest <= draft.room && !can_take(*item, draft.room); ++item) {
        if (item->is_due) return;
        draft.moves += item->is_home;
    }
    const bool is_complete = item->shortest > draft.room;
    if (is_complete && item->any_due) return;
    const Amount idle = is_complete ? draft.room : std::max<Amount>(0, draft.room - item->total);
    if (idle >= draft.spare_limit || idle > most_idle_) return;

    if (is_complete) draft.moves += item->homes;
    const double by_worth = draft.by_worth - (is_complete ? 0 : menu_.most_profit(item, draft.room));
    const double by_shedding = draft.moves + draft.shed + (is_complete ? 0 : Menu::least_shed(item, draft.room));
    const double least_moves = std::max(by_worth, by_shedding);
    if (least_moves > most_moves_) return;
    const double guide =
        guide_base_ + by_shedding + worth_weight_ * (by_worth - by_shedding) + work_weight_ * static_cast<double>(idle);
    if (guide >= pass_->threshold() || --steps_left_ < 0 || !pass_->spend(8)) {
        least_cut_ = std::min(least_cut_, least_moves);
        return;
    }
    if (is_complete) return close(draft, guide);

    const bool takes_first = item->is_home || item->profit + menu_.most_profit(item + 1, draft.room - item->time) >=
                                                  menu_.most_profit(item + 1, draft.room);
    if (takes_first) take(item, draft);
    if (!item->is_due) pass_over(item, draft);
    if (!takes_first) take(item, draft);
}

void RebalanceSpace::take(const Menu::Item* item, Draft draft) {
    const int operation = item->operation;
    const bool is_early = slots_.home[operation] > slot_;
    insert(child_.data(), operation);
    load_.push_back(operation);
    if (has_rules_) rules_.push(operation);
    if (is_early) draft.shed += shedding_.update(child_.data(), operation);
    draft.moves += is_early;
    draft.room -= item->time;
    draft.by_worth -= item->profit;
    if (is_early && slots_.is_numbered) {
        const int home = slots_.home[operation], node = gain_nodes_[home];
        draft.by_worth += lose_gain(home, gain_nodes_[home]);
        choose(item + 1, draft);
        gain_nodes_[home] = node;
    } else {
        choose(item + 1, draft);
    }
    erase(child_.data(), operation);
    load_.pop_back();
    if (has_rules_) rules_.pop(operation);
    if (is_early) shedding_.update(child_.data(), operation);
}

void RebalanceSpace::pass_over(const Menu::Item* item, Draft draft) {
    const int operation = item->operation;
    draft.moves += item->is_home;
    const bool may_not_exist = model_.is_full_length && !state_[stations] && load_.empty();
    if (is_careful_ || may_not_exist || slots_.home[operation] > slot_ || (has_rules_ && !rules_.is_free(operation)))
        return choose(item + 1, draft);
    if (rules_.is_simple(operation)) draft.spare_limit = std::min(draft.spare_limit, item->time);
    passed_over_.push_back(operation);
    choose(item + 1, draft);
    passed_over_.pop_back();
}

// An operation that no later station has for less is added if it fits, or swapped in by Jackson's rule.
bool RebalanceSpace::is_dominated(Amount room) const {
    for (int out : passed_over_) {
        if (model_.time[out] <= room && rules_.fits(out)) return true;
        if (model_.has(with::domains) || !rules_.is_simple(out)) continue;
        for (int in : load_) {
            const Amount longer = model_.time[out] - model_.time[in];
            if (longer < 0 || longer > room || (slots_.home[in] == slot_ && slots_.home[out] != slot_)) continue;
            if (!rules_.is_simple(in) || !is_subset(model_.after[in], model_.after[out], model_.words)) continue;
            if (longer || out < in || !is_equal(model_.after[in], model_.after[out], model_.words)) return true;
        }
    }
    return false;
}

bool RebalanceSpace::splits_a_group() const {
    for (const auto& group : model_.together)
        for (int member : group)
            if (has(child_.data(), member) != has(child_.data(), group.front())) return true;
    return false;
}

void RebalanceSpace::close(const Draft& draft, double guide) {
    const bool exists = !model_.is_full_length || state_[stations] || !load_.empty();
    if (exists && load_.empty() && (is_careful_ || !slots_.is_numbered)) return;
    // An old station in which nothing stays is as well left out, and the station inserted.
    const auto stays = [&](int operation) { return slots_.home[operation] == slot_; };
    if (!slots_.is_numbered && !slots_.repeats(slot_) && std::none_of(load_.begin(), load_.end(), stays)) return;
    if (is_dominated(draft.room) || splits_a_group()) return;
    double by_worth = draft.by_worth;
    for (int later = slots_.next(slot_); slots_.is_numbered && later < slots_.count; ++later) {
        int node = gain_nodes_[later];
        by_worth += lose_gain(later, node);
    }
    pass_->spend(slots_.count);
    guide += worth_weight_ * (by_worth - draft.by_worth);

    const Amount closed = static_cast<Amount>(state_[stations]) + exists;
    Amount total = least_stations(work_left_ - (slots_.room - draft.room), closed);
    if (model_.is_full_length && exists) total = std::max(total, closed + slots_.most_stations - number_);
    for (const Cap& cap : model_.caps) {
        const Amount each_move = cap.prices.move + cap.prices.reassignment;
        const Amount all_moves = draft.moves + draft.shed + slots_.lost;
        if ((cap.prices.station + cap.prices.machine) * total + each_move * all_moves > cap.most) return;
    }
    Word* own = child_.data() + model_.words;
    own[moves] = draft.moves;
    own[stations] = closed;
    own[number] = model_.is_numbered() ? number_ : 0;
    own[next_slot] = slots_.next(slot_);
    own[has_empty_station] = state_[has_empty_station] || (exists && load_.empty());

    const Amount bound = price(total, std::max<double>(by_worth, draft.moves + draft.shed));
    if (bound >= target_) return;
    if (load_.size() < left_.size()) {
        if (pass_->wants(bound, guide)) pass_->add(child_.data(), bound, guide);
    } else if (!own[has_empty_station] && (!model_.is_full_length || number_ == slots_.most_stations)) {
        pass_->finish(child_.data(), slots_.price(closed, draft.moves));
    } else if (!is_careful_) {
        pass_->doubt(bound);
    }
}

Design RebalanceSpace::decode(const std::vector<const Word*>& path) const {
    Design design;
    for (std::size_t index = 1; index < path.size(); ++index) {
        std::vector<Step> station;
        for (int operation : model_.order)
            if (has(path[index], operation) && !has(path[index - 1], operation)) station.push_back({-1, {operation}});
        if (!station.empty()) design.push_back(std::move(station));
    }
    return design;
}

}  // namespace taktline
