#include "spaces/open_station.hpp"

namespace taktline {

namespace {

std::vector<std::vector<int>> sets_of_each(const std::vector<std::vector<int>>& sets, std::size_t items) {
    std::vector<std::vector<int>> sets_of(items);
    for (std::size_t set = 0; set < sets.size(); ++set)
        for (int item : sets[set]) sets_of[item].push_back(static_cast<int>(set));
    return sets_of;
}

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

Amount amount(Word word) {
    return static_cast<Amount>(word);
}

}  // namespace

Fields::Fields(const Model& model) {
    const bool equipment = model.tooling == Tooling::equipment;
    const int tool_words = words_for(static_cast<int>(model.tools.size()));
    const int accounts = 1 + static_cast<int>(model.caps.size());
    loads = model.simultaneous ? 1 : model.part_count;
    banned_words = model.simultaneous || !model.conflicts_are_implied ? model.words : 0;
    held_words = model.apart.empty() ? 0 : model.words;
    banned_tool_words = std::any_of(model.tool_conflicts.begin(), model.tool_conflicts.end(),
                                    [](const auto& others) { return !others.empty(); })
                            ? tool_words
                            : 0;
    held_tool_words = model.tools_apart.empty() ? 0 : tool_words;
    unit_words = equipment ? model.words : 0;
    owed_words = model.together.empty() ? 0 : model.words;

    enum Run { key, masks, resources, payload };
    const auto when = [](bool matters, Run run) { return matters ? run : payload; };
    const struct {
        int& offset;
        int words;
        Run run;
    } slots[] = {
        {ends, model.has_setups() ? loads : 0, key},
        {active, 1, when(model.prices_parts(), key)},
        {unit, equipment, key},
        {stations, 1, model.is_numbered() ? key : when(model.max_stations < model.count, resources)},
        {banned, banned_words, masks},
        {banned_tools, banned_tool_words, masks},
        {lost_positions, model.has_positions(), masks},
        {held, held_words, masks},
        {held_tools, held_tool_words, masks},
        {unit_banned, unit_words, masks},
        {unit_parts, equipment, masks},
        {price, accounts, resources},
        {tool_price, model.tools.empty() ? 0 : accounts, resources},
        {load, loads, resources},
        {unit_time, equipment, resources},
        {count, model.operations_per_station < model.count, resources},
        {size, model.size_per_station < unlimited, resources},
        {tools, model.tools_per_station < model.count, resources},
        {machines, 1, when(model.max_machines < unlimited, resources)},
        {open, model.words, payload},
        {owed, owed_words, payload},
        {move, 1, payload},
    };
    int next = model.words, ends_of_run[4];
    for (Run run : {key, masks, resources, payload}) {
        for (const auto& slot : slots) {
            if (slot.run != run) continue;
            slot.offset = slot.words ? next : 0;
            next += slot.words;
        }
        ends_of_run[run] = next;
    }
    layout = {ends_of_run[key], ends_of_run[masks] - ends_of_run[key], ends_of_run[resources] - ends_of_run[masks],
              ends_of_run[payload] - ends_of_run[resources]};
}

OpenStation::OpenStation(const Model& model)
    : model_(model),
      at_(model),
      tracks_parts_(model.prices_parts()),
      has_mates_(model.count),
      sets_of_(sets_of_each(model.apart, model.count)),
      sets_of_tool_(sets_of_each(model.tools_apart, model.tools.size())),
      owed_work_(model.time) {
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

bool OpenStation::may_join(const Word* state, int operation) const {
    if (at_.banned && has(state + at_.banned, operation)) return false;
    if (at_.lost_positions && !(model_.reach[operation] & ~state[at_.lost_positions])) return false;
    if (at_.size && amount(state[at_.size]) + model_.size[operation] > model_.size_per_station) return false;
    if (model_.simultaneous) return true;
    return load(state, lowest_bit(model_.parts_of[operation])) + model_.time[operation] <= model_.capacity.back();
}

bool OpenStation::add_operation(Word* state, int operation) const {
    if (!place(state, operation)) return false;
    if (model_.has_setups()) {
        const int kind = model_.setup_class[operation];
        for_each_bit(model_.parts_of[operation], [&](int part) {
            const int last = last_class(state, part);
            const int first = !model_.return_setups ? -1 : last < 0 ? kind : first_class(state, part);
            if (last >= 0) state[at_.load + part] += model_.class_setup(last, kind);
            state[at_.ends + part] = static_cast<Word>(first + 1) << 32 | static_cast<Word>(kind + 1);
        });
    }
    add_time(state, model_.parts_of[operation], model_.time[operation]);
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
    if (!hold(state + at_.held_tools, block, sets_of_tool_[block], model_.tools_apart)) return false;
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
    state[at_.unit_parts] |= model_.simultaneous ? 1 : model_.parts_of[operation];
    state[at_.unit_time] = std::max<Word>(state[at_.unit_time], time);
    return fits(state);
}

bool OpenStation::close(Word* state) const {
    if (!taktline::is_empty(state + at_.owed, at_.owed_words)) return false;
    const int needed = machines(state, true);
    if (needed > model_.machines_per_station() || amount(state[at_.machines]) + needed > model_.max_machines)
        return false;
    for (int account = 0; account < accounts(); ++account) {
        state[at_.price + account] = price(state, needed, account);
        if (account && amount(state[at_.price + account]) > model_.caps[account - 1].most) return false;
    }
    const Word stations = state[at_.stations] + 1, machines = state[at_.machines] + needed, move = state[at_.move];
    std::fill(state + model_.words, state + at_.price, 0);
    std::fill(state + at_.price + accounts(), state + at_.layout.words(), 0);
    state[at_.stations] = stations;
    state[at_.machines] = machines;
    state[at_.move] = move;
    return true;
}

Amount OpenStation::load(const Word* state, int part) const {
    const Amount steps = amount(state[at_.load + part]);
    if (!at_.unit || !(state[at_.unit_parts] >> part & 1)) return steps;
    const Amount unit = amount(state[at_.unit_time]);
    return model_.simultaneous ? std::max(steps, unit) : steps + unit;
}

int OpenStation::machines(const Word* state, bool closing) const {
    Amount most = 0;
    for (int part = 0; part < at_.loads; ++part) {
        const bool returns = closing && model_.return_setups && last_class(state, part) >= 0;
        most =
            std::max(most, load(state, part) +
                               (returns ? model_.class_return(last_class(state, part), first_class(state, part)) : 0));
    }
    return model_.machines_for(most);
}

Amount OpenStation::price(const Word* state, int machines, int account) const {
    const Prices& list = prices(account);
    const Amount tools = at_.tool_price ? amount(state[at_.tool_price + account]) : 0;
    Amount total = amount(state[at_.price + account]) + list.station + machines * (list.machine + tools);
    if (tracks_parts_) for_each_bit(state[at_.active], [&](int part) { total += list.parts[part]; });
    return total;
}

void OpenStation::record(Word* state, Entry entry, int tool) const {
    state[at_.move] = static_cast<Word>(entry) << 32 | static_cast<Word>(tool + 1);
}

Design OpenStation::decode(const std::vector<const Word*>& path) const {
    Design design;
    for (std::size_t index = 1; index < path.size(); ++index) {
        const Word move = path[index][at_.move];
        const auto entry = static_cast<Entry>(move >> 32);
        if (entry == Entry::new_station) design.emplace_back();
        if (entry != Entry::same_step) design.back().push_back({static_cast<int>(move & 0xFFFFFFFF) - 1, {}});
        for_each_outside(path[index], path[index - 1], model_.words,
                         [&](int operation) { design.back().back().operations.push_back(operation); });
    }
    return design;
}

bool OpenStation::place(Word* state, int operation) const {
    const int number = static_cast<int>(state[at_.stations]) + 1;
    if (!model_.earliest.empty() && (number < model_.earliest[operation] || number > model_.latest[operation]))
        return false;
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
        if (!hold(state + at_.held, operation, sets_of_[operation], model_.apart)) return false;
        forget_broken_sets(state + at_.held, model_.words, state, state + at_.open, sets_of_, model_.apart);
    }
    if (at_.count) ++state[at_.count];
    if (at_.size) state[at_.size] += model_.size[operation];
    if (!model_.reference.empty() && model_.reference[operation] && model_.reference[operation] != number)
        for (int account = 0; account < accounts(); ++account) state[at_.price + account] += prices(account).move;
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
    return !at_.lost_positions || ~(state[at_.lost_positions] |= ~model_.reach[operation]);
}

void OpenStation::add_time(Word* state, Word parts, Amount time) const {
    if (!model_.simultaneous) return for_each_bit(parts, [&](int part) { state[at_.load + part] += time; });
    // Only the number of machines matters, and rounding up to their capacity lets more states merge.
    const int needed = model_.machines_for(time);
    const Amount rounded = needed > model_.machines_per_station() ? time : model_.capacity[needed - 1];
    state[at_.load] = std::max<Word>(state[at_.load], rounded);
}

bool OpenStation::add_tool(Word* state, int tool) const {
    for (int account = 0; account < accounts(); ++account)
        state[at_.tool_price + account] += prices(account).tools[tool];
    return !at_.tools || amount(++state[at_.tools]) <= model_.tools_per_station;
}

void OpenStation::end_unit(Word* state) const {
    add_time(state, state[at_.unit_parts], amount(state[at_.unit_time]));
    state[at_.unit_parts] = state[at_.unit_time] = 0;
    std::fill_n(state + at_.unit_banned, model_.words, 0);
}

bool OpenStation::fits(const Word* state) const {
    if (at_.count && amount(state[at_.count]) > model_.operations_per_station) return false;
    if (at_.size && amount(state[at_.size]) > model_.size_per_station) return false;
    for (int part = 0; part < at_.loads; ++part)
        if (load(state, part) > model_.capacity.back()) return false;
    return taktline::is_empty(state + at_.owed, at_.owed_words) || owed_fits(state);
}

bool OpenStation::owed_fits(const Word* state) const {
    const Word* owed = state + at_.owed;
    if (intersects(owed, state + at_.banned, at_.banned_words)) return false;
    Amount count = 0, size = 0;
    for_each(owed, model_.words, [&](int operation) {
        ++count;
        size += model_.size[operation];
    });
    if (at_.count && amount(state[at_.count]) + count > model_.operations_per_station) return false;
    if (at_.size && amount(state[at_.size]) + size > model_.size_per_station) return false;
    for (int part = 0; part < (model_.times_add_up() ? at_.loads : 0); ++part) {
        Amount total = load(state, part);
        for_each(owed, model_.words, [&](int operation) {
            if (model_.parts_of[operation] >> part & 1) total += owed_work_[operation];
        });
        if (total > model_.capacity.back()) return false;
    }
    return true;
}

}  // namespace taktline
