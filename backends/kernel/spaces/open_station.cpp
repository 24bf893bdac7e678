#include "spaces/open_station.hpp"

#include <cstring>

namespace taktline {

namespace {

bool hold(Word* held, int item, const std::vector<int>& its_sets, const std::vector<std::vector<int>>& sets) {
    if (its_sets.empty()) return true;
    insert(held, item);
    return std::none_of(its_sets.begin(), its_sets.end(), [&](int set) {
        return std::all_of(sets[set].begin(), sets[set].end(), [&](int member) { return has(held, member); });
    });
}

// A set with a member in a closed station can never be whole, and need not be remembered.
void forget_broken_sets(Word* held, int words, const Word* done, const Word* open,
                        const std::vector<std::vector<int>>& sets_of, const std::vector<std::vector<int>>& sets) {
    for_each(held, words, [&](int item) {
        const bool all_broken = std::all_of(sets_of[item].begin(), sets_of[item].end(), [&](int set) {
            return std::any_of(sets[set].begin(), sets[set].end(),
                               [&](int member) { return has(done, member) && !has(open, member); });
        });
        if (all_broken) erase(held, item);
    });
}

// The word of `Fields::move`.
struct Move {
    Word tool : 26, entry : 2, mode : 16, worker : 8, side : 8;
};

Move move_in(Word word) {
    Move move;
    std::memcpy(&move, &word, sizeof move);
    return move;
}

void store(Word& word, const Move& move) {
    static_assert(sizeof move == sizeof word);
    std::memcpy(&word, &move, sizeof word);
}

}  // namespace

OpenStation::OpenStation(const Model& model)
    : model_(model),
      at_(model, true),
      ledger_(model, at_),
      crew_(model, at_),
      tracks_parts_(model.has(with::part_prices | with::mean)),
      openings_(1),
      family_of_(family_of_each_set(model)),
      stock_of_tool_(model.tools.size(), -1),
      is_paid_(paid_sets(model)),
      has_mates_(model.count),
      apart_of_(sets_of_each(model.apart, model.count)),
      apart_of_tool_(sets_of_each(model.tools_apart, model.tools.size())),
      owed_work_(model.time) {
    for (int stock = 0; stock < static_cast<int>(model.stocks.size()); ++stock)
        if (model.stocks[stock].of == Stock::Of::tool) stock_of_tool_[model.stocks[stock].item] = stock;
    if (model.together.empty()) return;
    no_later_ = no_later_than(model);
    for (const auto& group : model.together)
        for (int member : group) has_mates_[member] = true;
    // An owed operation follows some other, but for a part type that may be none that the part needs.
    for (int target = 0; target < (model.setups && model.part_count == 1 ? model.count : 0); ++target) {
        Amount least = unlimited;
        for (int source = 0; source < model.count && least > 0; ++source)
            if (source != target && !has(model.after[target], source))
                least = std::min(least, model.setup(source, target));
        owed_work_[target] += least < unlimited ? least : 0;
    }
}

const std::vector<Opening>& OpenStation::openings(const Word* state) {
    if (!at_.opening) return openings_;
    std::vector<int> matches{0};
    for_each_outside(model_.everything.data(), state, at_.matched ? model_.words : 0, [&](int operation) {
        if (model_.reference[operation] > amount(state[at_.matched])) matches.push_back(model_.reference[operation]);
    });
    std::sort(matches.begin(), matches.end());
    matches.erase(std::unique(matches.begin(), matches.end()), matches.end());
    openings_.clear();
    for (int mode = 0; mode < model_.mode_count(); ++mode)
        for (int crew = 0; crew < static_cast<int>(crew_.kinds().size()) && ledger_.machines_left(state, mode); ++crew)
            for (int match : matches) openings_.push_back({mode, crew, match});
    return openings_;
}

void OpenStation::open(Word* state, const Opening& opening) const {
    if (!at_.opening) return;
    state[at_.opening] = Word(opening.mode + 1) | Word(opening.crew) << 16 | Word(opening.match) << 32;
    if (opening.match) state[at_.matched] = opening.match;
    crew_.start(state, opening.crew);
    const auto workers = static_cast<Amount>(crew_.kinds()[opening.crew].size());
    for (int account = 0; account < (at_.extras ? model_.accounts() : 0); ++account)
        state[at_.extras + account] =
            model_.account(account).modes[opening.mode] + workers * model_.account(account).worker;
}

bool OpenStation::may_join(const Word* state, int operation) const {
    if (at_.banned && has(state + at_.banned, operation)) return false;
    if (at_.lost_positions && !(model_.reach[operation] & ~state[at_.lost_positions])) return false;
    for (std::size_t index = 0; index < model_.capacities.size(); ++index) {
        const Measure& capacity = model_.capacities[index];
        if (amount(state[at_.sums + index]) + capacity.weights[operation] > capacity.room) return false;
    }
    if (!model_.times_add_up()) return true;
    return load(state, lowest_bit(model_.parts_of[operation])) + model_.time[operation] <= model_.rooms.capacity.back();
}

bool OpenStation::add_operation(Word* state, int operation, int worker) const {
    if (!place(state, operation)) return false;
    const Opening chosen = opening(state);
    Move move{};
    move.mode = chosen.mode;
    if (model_.crew) {
        const int name = crew_.add(state, chosen.crew, worker, operation, chosen.mode);
        if (name < 0) return false;
        move.worker = name;
        move.side = sides(state)[worker] + 1;
    } else {
        for_each_bit(model_.parts_of[operation], [&](int part) {
            const Amount setup = at_.ends ? Ends::append(model_, state[at_.ends + part], operation) : 0;
            add_time(state, Word{1} << part, setup + model_.time_of(operation, part, chosen.mode));
        });
    }
    store(state[at_.move], move);
    return fits(state);
}

bool OpenStation::add_block(Word* state, int block) const {
    if (at_.banned_tools && has(state + at_.banned_tools, block)) return false;
    const Tool& tool = model_.tools[block];
    Word parts = 0;
    for (int operation : tool.operations) {
        if (!place(state, operation)) return false;
        parts |= model_.parts_of[operation];
    }
    for (int other : model_.tool_conflicts[block]) insert(state + at_.banned_tools, other);
    if (!hold(state + at_.held_tools, block, apart_of_tool_[block], model_.tools_apart)) return false;
    add_time(state, parts, tool.times.front());
    return add_tool(state, block) && fits(state);
}

bool OpenStation::add_to_unit(Word* state, int operation, int kind, Amount time, bool new_unit) const {
    if (new_unit) {
        end_unit(state);
        state[at_.unit] = kind + 1;
        if (!add_tool(state, kind)) return false;
    }
    if (has(state + at_.unit_banned, operation) || !place(state, operation)) return false;
    unite(state + at_.unit_banned, model_.after[operation], model_.words);
    state[at_.unit_parts] |= at_.loads == 1 ? 1 : model_.parts_of[operation];
    state[at_.unit_time] = std::max<Word>(state[at_.unit_time], time);
    return fits(state);
}

bool OpenStation::close(Word* state) const {
    return taktline::is_empty(state + at_.owed, at_.owed_words) &&
           ledger_.close(state, bill(state, machines(state, true)));
}

Bill OpenStation::bill(const Word* state, int machines) const {
    return {opening(state).mode, machines,
            state[at_.active],   at_.extras ? state + at_.extras : nullptr,
            state + at_.touched, state + at_.stocked_tools};
}

bool OpenStation::costs_no_more(const Word* child, const Word* base) const {
    bool pays_more = model_.has(with::part_prices) && child[at_.active] != base[at_.active];
    for_each_outside(child + at_.touched, base + at_.touched, at_.set_words,
                     [&](int set) { pays_more |= is_paid_[set]; });
    return !pays_more && machines(child, true) <= machines(base, true);
}

Amount OpenStation::load(const Word* state, int part) const {
    const Word* workers = state + at_.load + part * at_.workers;
    const Amount steps = amount(model_.crew ? *std::max_element(workers, workers + at_.workers) : *workers);
    if (!at_.unit || !(state[at_.unit_parts] >> part & 1)) return steps;
    const Amount unit = amount(state[at_.unit_time]);
    return model_.simultaneous ? std::max(steps, unit) : steps + unit;
}

Amount OpenStation::closing_load(const Word* state, int part) const {
    Amount most = 0;
    for (int index = part * at_.workers; index < (part + 1) * at_.workers; ++index)
        most = std::max(most, amount(state[at_.load + index]) + Ends::return_setup(model_, state[at_.ends + index]));
    return most;
}

int OpenStation::machines(const Word* state, bool closing) const {
    const Rooms& rooms = model_.rooms_of(opening(state).mode);
    Amount most = 0, mean = 0;
    for (int part = 0; part < at_.loads; ++part) {
        const Amount own = closing && model_.return_setups ? closing_load(state, part) : load(state, part);
        most = std::max(most, own);
        if (!rooms.mean.empty() && state[at_.active] >> part & 1) mean += model_.shares[part] * (own + model_.handling);
    }
    const int needed = Rooms::machines_within(rooms.capacity, most);
    return mean ? std::max(needed, Rooms::machines_within(rooms.mean, mean)) : needed;
}

void OpenStation::record(Word* state, Entry entry, int tool) const {
    Move move = move_in(state[at_.move]);
    move.entry = static_cast<Word>(entry);
    move.tool = tool + 1;
    store(state[at_.move], move);
}

Design OpenStation::decode(const std::vector<const Word*>& path) const {
    Design design;
    for (std::size_t index = 1; index < path.size(); ++index) {
        const Move move = move_in(path[index][at_.move]);
        const auto entry = static_cast<Entry>(move.entry);
        if (entry == Entry::new_station) design.emplace_back();
        if (entry != Entry::same_step)
            design.back().push_back({int(move.tool) - 1, {}, int(move.mode), int(move.worker), int(move.side) - 1});
        for_each_outside(path[index], path[index - 1], model_.words,
                         [&](int operation) { design.back().back().operations.push_back(operation); });
    }
    return design;
}

bool OpenStation::place(Word* state, int operation) const {
    if (!ledger_.admits(state, operation)) return false;
    insert(state, operation);
    insert(state + at_.open, operation);
    if (!commit(state, operation)) return false;
    if (at_.owed) {
        Word* owed = state + at_.owed;
        erase(owed, operation);
        // What the operation's mates wait for must be in this station too, so it already counts against it.
        for (int w = 0; w < (has_mates_[operation] ? model_.words : 0); ++w) {
            const Word fresh = no_later_[operation][w] & ~state[w] & ~owed[w];
            owed[w] |= fresh;
            for (Word rest = fresh; rest; rest &= rest - 1)
                if (!commit(state, w * 64 + lowest_bit(rest))) return false;
        }
    }
    if (at_.held) {
        if (!hold(state + at_.held, operation, apart_of_[operation], model_.apart)) return false;
        forget_broken_sets(state + at_.held, model_.words, state, state + at_.open, apart_of_, model_.apart);
    }
    for (std::size_t index = 0; index < model_.capacities.size(); ++index) {
        const Measure& capacity = model_.capacities[index];
        if (amount(state[at_.sums + index] += capacity.weights[operation]) > capacity.room) return false;
    }
    ledger_.enter(state, operation, opening(state).match);
    return true;
}

bool OpenStation::commit(Word* state, int operation) const {
    if (at_.banned) {
        Word* banned = state + at_.banned;
        if (has(banned, operation)) return false;
        for (int w = 0; w < model_.words; ++w) {
            const Word later = model_.simultaneous ? model_.after[operation][w] : 0;
            banned[w] = (banned[w] | model_.conflicts[operation][w] | later) & ~state[w];
        }
    }
    if (tracks_parts_) state[at_.active] |= model_.parts_of[operation];
    if (!model_.is_able(opening(state).mode, operation) || (at_.touched && !touch_sets(state, operation))) return false;
    return !at_.lost_positions || ~(state[at_.lost_positions] |= ~model_.reach[operation]);
}

bool OpenStation::touch_sets(Word* state, int operation) const {
    Word* touched = state + at_.touched;
    for (int set : model_.sets_of[operation]) {
        if (has(touched, set)) continue;
        insert(touched, set);
        for (int account = 0; account < model_.accounts(); ++account)
            state[at_.extras + account] += model_.account(account).sets[set];
        if (family_of_[set] < 0) continue;
        const auto [first, end, most] = model_.families[family_of_[set]];
        if (count_between(touched, first, end) > most) return false;
    }
    return true;
}

void OpenStation::add_time(Word* state, Word parts, Amount time) const {
    if (!model_.simultaneous) return for_each_bit(parts, [&](int part) { state[at_.load + part] += time; });
    if (model_.has(with::mean))
        return for_each_bit(parts,
                            [&](int part) { state[at_.load + part] = std::max<Word>(state[at_.load + part], time); });
    // Only the number of machines matters, and rounding up to their capacity lets more states merge.
    const std::vector<Amount>& capacity = model_.rooms_of(opening(state).mode).capacity;
    const int needed = Rooms::machines_within(capacity, time);
    state[at_.load] =
        std::max<Word>(state[at_.load], needed > model_.machines_per_station() ? time : capacity[needed - 1]);
}

bool OpenStation::add_tool(Word* state, int tool) const {
    for (int account = 0; account < model_.accounts(); ++account)
        state[at_.extras + account] += model_.account(account).tools[tool];
    if (stock_of_tool_[tool] >= 0) ++state[at_.stocked_tools + stock_of_tool_[tool]];
    return !at_.tools || amount(++state[at_.tools]) <= model_.tools_per_station;
}

void OpenStation::end_unit(Word* state) const {
    add_time(state, state[at_.unit_parts], amount(state[at_.unit_time]));
    state[at_.unit_parts] = state[at_.unit_time] = 0;
    std::fill_n(state + at_.unit_banned, model_.words, 0);
}

bool OpenStation::fits(const Word* state) const {
    const Amount allowed =
        std::min<Amount>(model_.machines_per_station(), ledger_.machines_left(state, opening(state).mode));
    if (machines(state, false) > allowed) return false;
    return taktline::is_empty(state + at_.owed, at_.owed_words) || owed_fits(state);
}

bool OpenStation::owed_fits(const Word* state) const {
    const Word* owed = state + at_.owed;
    if (intersects(owed, state + at_.banned, at_.banned_words)) return false;
    for (std::size_t index = 0; index < model_.capacities.size(); ++index) {
        Amount total = amount(state[at_.sums + index]);
        for_each(owed, model_.words, [&](int operation) { total += model_.capacities[index].weights[operation]; });
        if (total > model_.capacities[index].room) return false;
    }
    for (int part = 0; part < (model_.times_add_up() ? at_.loads : 0); ++part) {
        Amount total = load(state, part);
        for_each(owed, model_.words, [&](int operation) {
            if (model_.parts_of[operation] >> part & 1) total += owed_work_[operation];
        });
        if (total > model_.rooms_of(opening(state).mode).capacity.back()) return false;
    }
    return true;
}

}  // namespace taktline
