// The books of the closed stations: prices, caps, stocks, station numbers and distances.
#pragma once

#include "core/pass.hpp"
#include "spaces/fields.hpp"

namespace taktline {

// What a station takes. The pointers may be null where the line has no such thing.
struct Bill {
    int mode = 0, machines = 1;
    Word parts = 0;
    const Word* extras = nullptr;   // per account, for one machine
    const Word* touched = nullptr;  // the sets
    const Word* tools = nullptr;    // per stock, on one machine
};

// The operations that an earlier station may not simply take, since others must then follow.
std::vector<int> bound_to_others(const Model& model);

// Per set, whether touching it can raise a price.
std::vector<char> paid_sets(const Model& model);

// Per set, its family or -1.
std::vector<int> family_of_each_set(const Model& model);

class Ledger {
public:
    Ledger(const Model& model, const Fields& fields);

    // Whether the operation may be in the station after the closed ones.
    bool admits(const Word* state, int operation) const {
        if (!model_.may_be_in(operation, amount(state[at_.stations]) + 1)) return false;
        if (!at_.gaps) return true;
        const auto& rules = right_of_[operation];
        return std::none_of(rules.begin(), rules.end(),
                            [&](int rule) { return model_.distances[rule].least > 0 && state[at_.gaps + rule]; });
    }
    // Likewise before any other operation has entered it.
    bool admits_now(const Word* state, int operation) const {
        const auto& rules = right_of_[operation];
        return admits(state, operation) && std::none_of(rules.begin(), rules.end(), [&](int rule) {
                   return model_.distances[rule].least > 0 && !is_subset(lefts_[rule], state, model_.words);
               });
    }
    // Starts the distances that count from this operation, and charges its move. `match` is the station's, or 0.
    void enter(Word* state, int operation, int match) const {
        if (at_.gaps || !model_.reference.empty()) note(state, operation, match);
    }
    // The last station for an operation that is still to do, as far as distances that have started say.
    void tighten_deadlines(const Word* state, std::vector<int>& latest) const;
    Amount machines_left(const Word* state, int mode) const;

    // Of the line so far with this station, at its linear prices.
    Amount price(const Word* state, const Bill& bill, int account = 0) const {
        const Prices& list = model_.account(account);
        const Amount machine = list.machine + (bill.extras ? amount(bill.extras[account]) : 0);
        Amount total = amount(state[at_.price + account]) + list.station + bill.machines * machine;
        for_each_bit(bill.parts, [&](int part) { total += list.parts[part]; });
        return total;
    }
    // The most that the free stocks can still earn back. A bound that counts linear prices must subtract it.
    Amount credit(const Word* state) const;
    // With so many more stations and machines, whatever else is free.
    Amount least_price(const Word* state, Amount stations, Amount machines) const;
    // False, leaving the state unusable, if a rule is broken.
    bool close(Word* state, const Bill& bill) const;
    // For a closed state with all operations.
    void finish(const Word* state, Pass& pass) const;
    // Whether a design could need a station that only keeps the later ones' numbers up.
    bool may_need_a_filler(const Word* state) const;

private:
    void note(Word* state, int operation, int match) const;
    Amount used(const Word* state, std::size_t stock) const;
    bool draw_stocks(Word* state, const Bill& bill) const;
    bool advance_distances(Word* state) const;

    const Model& model_;
    const Fields& at_;
    std::vector<std::vector<int>> left_of_, right_of_;  // per operation, its distances
    SetTable lefts_;                                    // per distance
    std::vector<int> scarce_stock_of_;                  // per mode, or -1
};

}  // namespace taktline
