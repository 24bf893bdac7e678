#include "packing/outlook.hpp"

#include <cmath>
#include <numeric>

namespace taktline {

namespace {

Amount at_least(double bound) {
    return static_cast<Amount>(std::ceil(std::clamp(bound, -1e18, 1e18)));
}

}  // namespace

Outlook::Outlook(const Model& model, const Fields& fields, const Ledger& ledger, Plan& plan)
    : model_(model),
      at_(fields),
      ledger_(ledger),
      plan_(plan),
      sets_(model),
      set_members_(static_cast<int>(model.sets.size()), model.count),
      cheapest_machine_(model.prices.machine + *std::min_element(model.prices.modes.begin(), model.prices.modes.end())),
      cheapest_station_(model.prices.station + cheapest_machine_),
      gains_(model.count),
      machines_left_(model.mode_count()) {
    for (int set = 0; set < static_cast<int>(model.sets.size()); ++set)
        for (int member : model.sets[set]) insert(set_members_[set], member);
    for (const auto& rooms : plan.load.rooms)
        for (std::size_t index = 0; index < rooms.size(); ++index)
            machine_room_ = std::max(machine_room_, divide_up(rooms[index], static_cast<Amount>(index) + 1));
    for (Amount price : model.prices.modes) is_priced_ |= cheapest_station_ + price > 0;
    const bool has_scarce_modes =
        std::any_of(model.stocks.begin(), model.stocks.end(), [](const Stock& stock) { return stock.is_scarce; });
    if (is_priced_ ? model.has(with::modes | with::machines) : has_scarce_modes)
        rates_.emplace(model, plan.load, is_priced_);
    rounds_ = !has_scarce_modes ? 0 : is_priced_ ? 3 : 12;
    unit_ = rates_ ? rates_->usual_price() : static_cast<double>(std::max<Amount>(1, cheapest_station_));
    if (!is_priced_)
        for (Amount price : model.prices.sets) unit_ = std::max(unit_, static_cast<double>(price));
    has_set_prices_ =
        std::any_of(model.prices.sets.begin(), model.prices.sets.end(), [](Amount price) { return price; });
}

Amount Outlook::prepare(std::size_t width, Random& random, const Control& control) {
    plan_.sharpen(width, control);
    plan_.draw_guide(random, shares_, bonuses_);
    improve_duals(width, control);
    trust_ = duals_ ? 0.2 + 0.7 * random_share(random) : 0;
    of_credit_ = model_.has(with::stocks) ? 0.3 + 0.7 * random_share(random) : 1;
    of_second_ = rounds_ ? 0.6 * random_share(random) : 0;
    // An operation seldom finds its sets already paid for.
    const double unshared = model_.has(with::sets) ? 0.3 + 0.6 * random_share(random) : 0;
    for (int operation = 0; operation < model_.count; ++operation) {
        for (int set : model_.sets_of[operation])
            bonuses_[operation] += (1 - trust_) * unshared * worth_of_price(model_.prices.sets[set]);
        const double dual = duals_ ? duals_->worth[operation] : 0;
        bonuses_[operation] += trust_ * dual / (is_priced_ ? unit_ : 1);
        gains_[operation] = {(1 - trust_) * shares_[operation] + bonuses_[operation], 0, dual};
    }
    const Bits root(at_.layout.words());
    const Amount stations = std::max(plan_.least_stations(), model_.least_stations);
    if (!set_parent(root.data(), control.cutoff()) || stations > model_.max_stations) return cutoff_;
    const Amount linear = std::max(cheapest_station_ * stations + sets_left_, at_least(dual_bound(stations_left_ + 1)));
    return std::max(linear - credit_, ledger_.least_price(root.data(), stations, stations));
}

void Outlook::improve_duals(std::size_t width, const Control& control) {
    constexpr int most_operations = 300;
    constexpr std::size_t least_width = 16;
    const unsigned worth_it = with::modes | with::sets | with::capacities | with::parts;
    const bool limits_all = model_.max_stations < model_.count || (rates_ && rates_->covers_all());
    if (!model_.has(worth_it) || model_.count > most_operations || width < least_width) return;
    const Bits root(at_.layout.words());
    if ((!is_priced_ && (!limits_all || has_set_prices_)) || !set_parent(root.data(), control.cutoff())) return;
    if (!generation_) generation_.emplace(model_, plan_.load, is_priced_, stations_left_ + 1);
    work_ += generation_->improve(
        static_cast<std::int64_t>(std::min<std::size_t>(width, 1 << 16)) * 2000 * model_.count, control);
    duals_ = generation_->best();
    if (duals_)
        dual_margin_ = 1e-6 * duals_->scale + 1e-9 * std::accumulate(duals_->worth.begin(), duals_->worth.end(), 0.0);
}

// On the price of what is left, in at most so many stations.
double Outlook::dual_bound(Amount stations) const {
    return duals_ ? dual_left_ - dual_margin_ - duals_->place_rent * static_cast<double>(stations) : 0;
}

bool Outlook::set_parent(const Word* parent, Amount cutoff) {
    parent_ = parent;
    cutoff_ = cutoff;
    number_ = amount(parent[at_.stations]) + 1;
    credit_ = ledger_.credit(parent);
    operations_.clear();
    worth_left_ = dual_left_ = 0;
    for (int operation : plan_.by_rank) {
        if (has(parent, operation)) continue;
        operations_.push_back(operation);
        worth_left_ += gains_[operation].worth;
        dual_left_ += gains_[operation].dual;
    }
    work_ += model_.count * (2 + plan_.measures.size()) / 4;
    sets_.set_parent(parent);
    sets_left_ = sets_.price_left();
    const Amount money = cutoff - 1 - amount(parent[at_.price]) + credit_ - sets_left_;
    const Amount affordable = cheapest_station_ ? money / cheapest_station_ : Amount{model_.count};
    stations_left_ = std::min({std::min<Amount>(model_.max_stations, model_.count) - number_, affordable - 1,
                               model_.max_machines - amount(parent[at_.machines]) - 1});
    if (rates_) {
        Amount machines = 0;
        for (int mode = 0; mode < model_.mode_count(); ++mode)
            machines += std::min<Amount>(machines_left_[mode] = ledger_.machines_left(parent, mode), model_.count);
        stations_left_ = std::min(stations_left_, machines - 1);
    }
    rents_left_ = 0;
    for (int mode = 0; mode < (duals_ ? model_.mode_count() : 0); ++mode)
        if (duals_->rents[mode] > 0)
            rents_left_ += duals_->rents[mode] * static_cast<double>(ledger_.machines_left(parent, mode));
    dual_left_ -= rents_left_;
    if (at_least(dual_bound(stations_left_ + 1)) > money + sets_left_) return false;
    if (money < 0 || stations_left_ < 0 || !sum_measures() || !find_deadlines()) return false;
    if (!rates_) return true;
    const int rounds = rounds_ && !is_tuned_ ? 100 : rounds_;
    const double bound = rates_->optimise(operations_, machines_left_, rounds);
    if (!std::exchange(is_tuned_, true)) rates_->keep();
    work_ += operations_.size() * machines_left_.size() * (1 + rounds) / 3;
    return rates_->certain(bound) <= (is_priced_ ? static_cast<double>(money) : 0);
}

bool Outlook::sum_measures() {
    left_.assign(plan_.measures.size(), 0);
    for (std::size_t index = 0; index < left_.size(); ++index) {
        const Amount* weights = plan_.measures[index].weights.data();
        Amount left = 0;
        for (int operation : operations_) left += weights[operation];
        if (divide_up(left_[index] = left, plan_.measures[index].room) > stations_left_ + 1) return false;
    }
    return std::all_of(operations_.begin(), operations_.end(),
                       [&](int operation) { return plan_.tails[operation] <= stations_left_ + 1; });
}

bool Outlook::find_deadlines() {
    if (!model_.has(with::domains | with::distances)) return true;
    latest_ = model_.latest;
    latest_.resize(model_.count, model_.count);
    ledger_.tighten_deadlines(parent_, latest_);
    by_deadline_.assign(stations_left_ + 1, 0);
    for (int operation : operations_) {
        const Amount later = latest_[operation] - number_;
        if (later < 0) return false;
        by_deadline_[std::min(later, stations_left_)] += plan_.measures[0].weights[operation];
    }
    dues_.clear();
    Amount excess = by_deadline_[0];
    for (Amount later = 1; later < stations_left_ && excess > -unlimited; ++later) {
        excess += by_deadline_[later] - plan_.measures[0].room;
        if (excess > plan_.measures[0].room) return false;
        if (excess > 0 && by_deadline_[later]) dues_.emplace_back(static_cast<int>(number_ + later), excess);
    }
    return true;
}

bool Outlook::set_station(int mode, int machines) {
    machines_ = machines;
    last_of_mode_ = -1;
    const Prices& prices = model_.prices;
    price_ = amount(parent_[at_.price]) - credit_ + prices.station + machines * (prices.machine + prices.modes[mode]);
    if (machines > ledger_.machines_left(parent_, mode) || price_ + sets_left_ >= cutoff_) return false;
    if (rates_) {
        rate_station(mode);
    } else {
        const auto used = static_cast<double>(amount(parent_[at_.machines]) + machines) / model_.machines_per_station();
        guide_ = worth_of_price(price_) + (is_priced_ ? 0 : used) + worth_left_;
        least_value_ = -1;
    }
    const double rent = duals_ ? machines * duals_->rents[mode] : 0;
    rest_by_duals_ = dual_bound(stations_left_) + rent;
    least_dual_ = duals_ ? rest_by_duals_ - static_cast<double>(cutoff_ - 1 - price_) : -HUGE_VAL;
    guide_ += (1 - of_credit_) * worth_of_price(credit_) + trust_ * (rent - rents_left_) / (is_priced_ ? unit_ : 1);
    return true;
}

void Outlook::rate_station(int mode) {
    if (machines_ == machines_left_[mode]) last_of_mode_ = mode;
    // Where a mode without a limit does nearly everything, the rates alone say little of what is left.
    const double of_shares = is_priced_ || rates_->covers_all() ? 0 : 1;
    value_left_ = rates_->rebate(mode) * machines_ - rates_->rebates();
    guide_ = worth_of_price(price_) + (1 - trust_) * value_left_ / unit_;
    for (int operation : operations_) {
        const double rated = rates_->worth(operation, last_of_mode_),
                     value = rated < ModeRates::endless / 2 ? rated : 0;
        const double likely =
            value + of_second_ * (std::min(rates_->second(operation), 2 * value + 0.2 * unit_) - value);
        gains_[operation].worth =
            (1 - trust_) * (likely / unit_ + of_shares * shares_[operation]) + bonuses_[operation];
        gains_[operation].value = value;
        value_left_ += value;
        guide_ += gains_[operation].worth;
    }
    work_ += operations_.size();
    least_value_ =
        rates_->certain(value_left_) - (is_priced_ ? static_cast<double>(cutoff_ - 1 - price_ - sets_left_) : 0);
}

Amount Outlook::least_load() const {
    const Amount room = plan_.measures[0].room;
    Amount least = stations_left_ > left_[0] / room ? 0 : left_[0] - stations_left_ * room;
    const Amount machines = model_.max_machines - amount(parent_[at_.machines]) - machines_;
    if (machines <= left_[0] / machine_room_) least = std::max(least, left_[0] - machines * machine_room_);
    return least;
}

Amount Outlook::bound(const Word* child, const std::vector<int>& station, const Word* touched, Amount paid,
                      const Gain& gain) const {
    Amount stations = std::max<Amount>(1, model_.least_stations - number_), machines = 0;
    for (std::size_t index = 0; index < left_.size(); ++index) {
        const auto& [weights, room] = plan_.measures[index];
        Amount left = left_[index];
        for (int operation : station) left -= weights[operation];
        if (left / stations >= room) stations = divide_up(left, room);
        if (stations > stations_left_) return unlimited;
        if (!index && model_.has(with::machines)) machines = divide_up(left, machine_room_);
    }
    for (const auto& [deadline, wanted] : dues_) {
        Amount taken = 0;
        for (int operation : station)
            taken += latest_[operation] <= deadline ? plan_.measures[0].weights[operation] : 0;
        if (taken < wanted) return unlimited;
    }
    machines = std::max({machines, stations, model_.least_machines - amount(parent_[at_.machines]) - machines_});
    Amount rest = model_.prices.station * stations + cheapest_machine_ * machines;
    if (rates_ && is_priced_) rest = std::max(rest, at_least(rates_->certain(value_left_ - gain.value)));
    Amount sets = sets_left_;
    for_each(touched, words_for(static_cast<int>(model_.sets.size())), [&](int set) {
        if (is_subset(set_members_[set], child, model_.words)) sets -= model_.prices.sets[set];
    });
    // The gain is net of the station's sets, and the duals hold the later ones.
    const Amount by_duals = duals_ ? at_least(rest_by_duals_ - gain.dual) : 0;
    const Amount linear = price_ + std::max(machines_ * paid + rest + sets, by_duals);
    return credit_ ? std::max(linear, ledger_.least_price(parent_, stations + 1, machines + machines_)) : linear;
}

}  // namespace taktline
