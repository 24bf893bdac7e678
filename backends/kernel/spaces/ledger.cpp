#include "spaces/ledger.hpp"

namespace taktline {

namespace {

Amount taken(const Stock& stock, std::size_t index, const Bill& bill) {
    switch (stock.of) {
        case Stock::Of::stations:
            return 1;
        case Stock::Of::machines:
            return bill.machines;
        case Stock::Of::tool:
            return bill.machines * amount(bill.tools[index]);
        case Stock::Of::mode:
            return bill.mode == stock.item ? bill.machines : 0;
        case Stock::Of::set:
            return has(bill.touched, stock.item) ? bill.machines : 0;
    }
    return 0;
}

}  // namespace

std::vector<int> bound_to_others(const Model& model) {
    std::vector<int> bound;
    for (const auto& group : model.together) bound.insert(bound.end(), group.begin(), group.end());
    for (const Distance& rule : model.distances)
        if (rule.least <= 0) bound.insert(bound.end(), rule.right.begin(), rule.right.end());
    return bound;
}

std::vector<char> paid_sets(const Model& model) {
    std::vector<char> paid(model.sets.size());
    for (int account = 0; account < model.accounts(); ++account)
        for (std::size_t set = 0; set < paid.size(); ++set) paid[set] |= model.account(account).sets[set] > 0;
    for (const Stock& stock : model.stocks)
        if (stock.of == Stock::Of::set) paid[stock.item] = true;
    return paid;
}

std::vector<int> family_of_each_set(const Model& model) {
    std::vector<int> families(model.sets.size(), -1);
    for (int family = 0; family < static_cast<int>(model.families.size()); ++family)
        for (int set = model.families[family].first; set < model.families[family].end; ++set) families[set] = family;
    return families;
}

Ledger::Ledger(const Model& model, const Fields& fields)
    : model_(model),
      at_(fields),
      left_of_(model.count),
      right_of_(model.count),
      lefts_(static_cast<int>(model.distances.size()), model.count),
      scarce_stock_of_(model.mode_count(), -1) {
    for (int rule = 0; rule < static_cast<int>(model.distances.size()); ++rule) {
        for (int operation : model.distances[rule].left) {
            left_of_[operation].push_back(rule);
            insert(lefts_[rule], operation);
        }
        for (int operation : model.distances[rule].right) right_of_[operation].push_back(rule);
    }
    for (std::size_t index = 0; index < model.stocks.size(); ++index)
        if (model.stocks[index].is_scarce) scarce_stock_of_[model.stocks[index].item] = static_cast<int>(index);
}

void Ledger::note(Word* state, int operation, int match) const {
    for (int rule : left_of_[operation])
        if (model_.distances[rule].least > 0) state[at_.gaps + rule] = model_.distances[rule].least;
    for (int rule : right_of_[operation])
        if (model_.distances[rule].least <= 0 && !state[at_.gaps + rule]) state[at_.gaps + rule] = 1;
    const int home = model_.reference.empty() ? 0 : model_.reference[operation];
    for (int account = 0; account < (home ? model_.accounts() : 0); ++account) {
        const Prices& list = model_.account(account);
        state[at_.price + account] +=
            (home != amount(state[at_.stations]) + 1) * list.move + (home != match) * list.reassignment;
    }
}

void Ledger::tighten_deadlines(const Word* state, std::vector<int>& latest) const {
    for (std::size_t rule = 0; rule < model_.distances.size(); ++rule) {
        const Distance& distance = model_.distances[rule];
        if (distance.least > 0 || !state[at_.gaps + rule]) continue;
        const auto last = static_cast<int>(state[at_.stations] + 2 - state[at_.gaps + rule]) - distance.least;
        for (int operation : distance.left) {
            latest[operation] = std::min(latest[operation], last);
            for_each_outside(model_.before[operation], state, model_.words,
                             [&](int earlier) { latest[earlier] = std::min(latest[earlier], last); });
        }
    }
}

Amount Ledger::used(const Word* state, std::size_t stock) const {
    const int index = at_.stock_index[stock];
    return is_single(model_.stocks[stock]) ? has(state + at_.spent, index) : amount(state[at_.stocks + index]);
}

Amount Ledger::machines_left(const Word* state, int mode) const {
    const int stock = scarce_stock_of_[mode];
    return stock < 0 ? unlimited : model_.stocks[stock].free - used(state, stock);
}

Amount Ledger::credit(const Word* state) const {
    Amount credit = 0;
    for (std::size_t index = 0; index < model_.stocks.size(); ++index)
        credit += model_.prices.stocks[index] * (model_.stocks[index].free - used(state, index));
    return credit;
}

Amount Ledger::least_price(const Word* state, Amount stations, Amount machines) const {
    Amount price = amount(state[at_.price]);
    for (std::size_t index = 0; index < model_.stocks.size(); ++index) {
        const Stock& stock = model_.stocks[index];
        if (stock.of != Stock::Of::stations && stock.of != Stock::Of::machines) continue;
        const Amount needed = used(state, index) + (stock.of == Stock::Of::stations ? stations : machines);
        price += model_.prices.stocks[index] * std::max<Amount>(0, needed - stock.free);
    }
    return price;
}

bool Ledger::close(Word* state, const Bill& bill) const {
    if (bill.machines > model_.machines_per_station()) return false;
    if (amount(++state[at_.stations]) > model_.max_stations) return false;
    if (amount(state[at_.machines] += bill.machines) > model_.max_machines) return false;
    if (!draw_stocks(state, bill) || !advance_distances(state)) return false;
    for (int account = 0; account < model_.accounts(); ++account) {
        state[at_.price + account] = price(state, bill, account);
        if (account && amount(state[at_.price + account]) > model_.caps[account - 1].most) return false;
    }
    for (std::size_t word = model_.words; word < at_.kept.size(); ++word) state[word] &= at_.kept[word];
    return true;
}

bool Ledger::draw_stocks(Word* state, const Bill& bill) const {
    for (std::size_t index = 0; index < model_.stocks.size(); ++index) {
        const Stock& stock = model_.stocks[index];
        const Amount wanted = taken(stock, index, bill);
        if (!wanted) continue;
        const Amount total = used(state, index) + wanted, excess = std::max<Amount>(0, total - stock.free);
        if (excess && stock.is_scarce) return false;
        for (int account = 0; account < model_.accounts(); ++account)
            state[at_.price + account] -= (wanted - excess) * model_.account(account).stocks[index];
        if (is_single(stock)) {
            insert(state + at_.spent, at_.stock_index[index]);
        } else {
            state[at_.stocks + at_.stock_index[index]] = total - excess;
        }
    }
    return true;
}

bool Ledger::advance_distances(Word* state) const {
    for (int rule = 0; rule < static_cast<int>(model_.distances.size()); ++rule) {
        Word& gap = state[at_.gaps + rule];
        const int least = model_.distances[rule].least;
        if (!gap) continue;
        if (least > 0) {
            --gap;
        } else if (is_subset(lefts_[rule], state, model_.words)) {
            gap = 0;
        } else if (amount(++gap) > 1 - Amount{least}) {
            return false;
        }
    }
    return true;
}

void Ledger::finish(const Word* state, Pass& pass) const {
    const Amount missing = model_.is_full_length ? model_.max_stations - amount(state[at_.stations]) : 0;
    if (!missing) return pass.finish(state, amount(state[at_.price]));
    if (!model_.is_careful) pass.doubt(amount(state[at_.price]));
}

bool Ledger::may_need_a_filler(const Word* state) const {
    bool may = model_.is_full_length;
    for (int rule = 0; rule < static_cast<int>(model_.distances.size()); ++rule)
        may |= model_.distances[rule].least > 0 && state[at_.gaps + rule];
    for_each_outside(model_.everything.data(), state, model_.earliest.empty() ? 0 : model_.words, [&](int operation) {
        may |= model_.earliest[operation] > amount(state[at_.stations]) + 1 ||
               !is_empty(model_.holes[operation], model_.words);
    });
    return may;
}

}  // namespace taktline
