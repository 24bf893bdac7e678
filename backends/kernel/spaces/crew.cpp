#include "spaces/crew.hpp"

#include <numeric>
#include <tuple>

namespace taktline {

Crew::Crew(const Model& model, const Fields& fields) : model_(model), at_(fields) {
    for (int size = 1; size <= (model.sides ? 0 : fields.workers); ++size) kinds_.emplace_back(size, -1);
    for (Word sides = 1; sides < Word{1} << model.sides; ++sides) {
        std::vector<int> kind;
        for_each_bit(sides, [&](int side) { kind.push_back(side); });
        if (static_cast<int>(kind.size()) <= model.crew) kinds_.push_back(kind);
    }
}

void Crew::start(Word* state, int kind) const {
    if (at_.names) std::iota(state + at_.names, state + at_.names + kinds_[kind].size(), 0);
}

int Crew::choices(const Word* state, int kind) const {
    const int size = static_cast<int>(kinds_[kind].size());
    return at_.names ? 1 : at_.busy ? std::min(size, static_cast<int>(state[at_.busy]) + 1) : size;
}

int Crew::add(Word* state, int kind, int slot, int operation, int mode) const {
    const int side = kinds_[kind][slot];
    if (side >= 0 && !(model_.sides_of[operation] >> side & 1)) return -1;
    if (at_.running)
        return add_timed(state, static_cast<int>(kinds_[kind].size()), slot, operation,
                         model_.time_of(operation, 0, mode));
    if (at_.busy) state[at_.busy] = std::max<Word>(state[at_.busy], slot + 1);
    for_each_bit(model_.parts_of[operation],
                 [&](int part) { add_for_part(state, part, slot, operation, model_.time_of(operation, part, mode)); });
    return slot;
}

int Crew::add_timed(Word* state, int size, int slot, int operation, Amount time) const {
    Word *free_at = state + at_.load, *running = state + at_.running, *names = state + at_.names;
    Word start = free_at[slot];
    for (int other = 0; other < size; ++other)
        if (running[other] && has(model_.before[operation], static_cast<int>(running[other]) - 1))
            start = std::max(start, free_at[other]);
    for (int other = 0; other < size; ++other) free_at[other] = std::max(free_at[other], start);
    free_at[slot] = start + time;
    running[slot] = model_.successors[operation].empty() ? 0 : operation + 1;
    const Word soonest = *std::min_element(free_at, free_at + size);
    for (int other = 0; other < size; ++other)
        if (free_at[other] == soonest) running[other] = 0;
    if (!at_.names) return slot;

    // Workers that are alike stand in the order in which they are free, so that more states merge.
    const int name = static_cast<int>(names[slot]);
    for (int next = 1; next < size; ++next) {
        for (int at = next; at && std::tie(free_at[at], running[at]) < std::tie(free_at[at - 1], running[at - 1]); --at)
            for (Word* column : {free_at, running, names}) std::swap(column[at], column[at - 1]);
    }
    return name;
}

void Crew::add_for_part(Word* state, int part, int slot, int operation, Amount time) const {
    Word& free_at = state[at_.load + part * at_.workers + slot];
    Word* releases = state + at_.releases + static_cast<std::size_t>(part) * model_.count;
    if (at_.ends) free_at += Ends::append(model_, state[at_.ends + part * at_.workers + slot], operation);
    free_at = std::max(free_at, releases[operation]) + time;
    releases[operation] = 0;
    for_each(model_.after[operation], model_.words, [&](int later) {
        if (model_.parts_of[later] >> part & 1) releases[later] = std::max(releases[later], free_at);
    });
}

}  // namespace taktline
