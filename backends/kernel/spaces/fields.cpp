#include "spaces/fields.hpp"

#include <algorithm>

#include "spaces/crew.hpp"
#include "spaces/ledger.hpp"

namespace taktline {

namespace {

enum Run { key, masks, resources, payload };

struct Slot {
    int& offset;
    int words;
    Run run;
};

Run when(bool matters, Run run) {
    return matters ? run : payload;
}

int count_of(std::size_t items) {
    return static_cast<int>(items);
}

}  // namespace

Fields::Fields(const Model& model, bool has_open_station) {
    const bool equipment = model.tooling == Tooling::equipment, timed = Crew::is_timed(model);
    const int tool_words = words_for(count_of(model.tools.size()));
    int singles = 0, counted = 0;
    for (const Stock& stock : model.stocks) stock_index.push_back(is_single(stock) ? singles++ : counted++);
    loads = model.simultaneous && !model.has(with::mean) ? 1 : model.part_count;
    workers = std::max(1, model.crew);
    banned_words = model.simultaneous || model.has(with::conflicts) ? model.words : 0;
    held_words = model.has(with::apart) ? model.words : 0;
    banned_tool_words = model.has(with::tool_conflicts) ? tool_words : 0;
    held_tool_words = model.has(with::tools_apart) ? tool_words : 0;
    unit_words = equipment ? model.words : 0;
    owed_words = model.has(with::together) ? model.words : 0;
    set_words = words_for(count_of(model.sets.size()));
    // Of the `extras`, a set's price is not paid again and a stocked tool's may come back. So beside other tools, less
    // is better only if those are equal.
    const std::vector<char> paid = paid_sets(model);
    const bool mixes_prices = !model.tools.empty() && std::count(paid.begin(), paid.end(), true);

    const std::vector<Slot> of_closed = {
        {stations, 1, model.is_numbered() ? key : when(model.max_stations < model.count, resources)},
        {spent, words_for(singles), key},
        {price, model.accounts(), resources},
        {machines, 1, when(model.max_machines < unlimited, resources)},
        {stocks, counted, resources},
        {gaps, count_of(model.distances.size()), resources},
        {matched, model.has(with::matching), resources},
        {move, 1, payload},
    };
    const std::vector<Slot> of_open = {
        {opening, model.has(with::modes | with::crews | with::matching), key},
        {ends, model.has_setups() ? loads * workers : 0, key},
        {active, 1, model.has(with::part_prices) ? key : when(model.has(with::mean), masks)},
        {unit, equipment, key},
        {running, timed ? workers : 0, key},
        {busy, model.crew && !timed && !model.sides, key},
        {banned, banned_words, masks},
        {banned_tools, banned_tool_words, masks},
        {lost_positions, model.has(with::positions), masks},
        {touched, set_words, mixes_prices ? key : masks},
        {held, held_words, masks},
        {held_tools, held_tool_words, masks},
        {unit_banned, unit_words, masks},
        {unit_parts, equipment, masks},
        {extras, !model.tools.empty() || model.has(with::modes | with::crews | with::sets) ? model.accounts() : 0,
         resources},
        {load, loads * workers, resources},
        {unit_time, equipment, resources},
        {sums, count_of(model.capacities.size()), resources},
        {tools, model.has(with::tool_count), resources},
        {stocked_tools, model.tools.empty() ? 0 : count_of(model.stocks.size()), key},
        {releases, model.crew && !timed ? loads * model.count : 0, resources},
        {names, timed && !model.sides ? workers : 0, payload},
        {open, model.words, payload},
        {owed, owed_words, payload},
    };
    kept.assign(model.words, ~Word{0});
    int sizes[4] = {model.words}, closed_sizes[4] = {model.words};
    for (Run run : {key, masks, resources, payload}) {
        for (const auto* slots : {&of_closed, &of_open}) {
            const bool is_closed = slots == &of_closed;
            for (const Slot& slot : *slots) {
                if (slot.run != run) continue;
                const int words = is_closed || has_open_station ? slot.words : 0;
                slot.offset = words ? count_of(kept.size()) : 0;
                kept.resize(kept.size() + words, is_closed ? ~Word{0} : 0);
                sizes[run] += words;
                for (int word = 0; word < (is_closed && run != payload ? words : 0); ++word, ++closed_sizes[run])
                    closed_words.push_back(slot.offset + word);
            }
        }
    }
    layout = {sizes[key], sizes[masks], sizes[resources], sizes[payload]};
    closed_layout = {closed_sizes[key], 0, closed_sizes[resources], 0};
}

}  // namespace taktline
