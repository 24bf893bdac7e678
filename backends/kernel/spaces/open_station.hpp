// The state of the general search: the finished operations, and as much of the open station as limits what follows.
// It enforces every rule of the language.
#pragma once

#include "core/model.hpp"
#include "core/node_store.hpp"

namespace taktline {

// How the last operation joined the line.
enum class Entry : Word { same_step, new_step, new_station };

// Where each field lies in a state. A field that the line has no use for has offset 0, and no words.
struct Fields {
    explicit Fields(const Model& model);

    Layout layout;
    int loads;  // one for each part, or one for all in simultaneous stations
    int banned_words, held_words, banned_tool_words, held_tool_words, unit_words, owed_words;

    int ends;    // per load: the setup classes, plus one, of its first and last operation
    int active;  // the parts that the station serves
    int unit;    // the kind of the open unit of equipment, plus one
    int banned, banned_tools, lost_positions;
    int held, held_tools;  // members of `not all together` sets
    int unit_banned, unit_parts, unit_time;
    int price, tool_price;  // of the closed stations, and of one machine's tools in the open one; then the same per cap
    int load, count, size, tools;
    int stations, machines;  // closed
    int open, owed;          // in the station, and needed in it by `same station`
    int move;                // the last step's entry and tool
};

class OpenStation {
public:
    explicit OpenStation(const Model& model);

    const Fields& fields() const { return at_; }
    bool is_empty(const Word* state) const { return taktline::is_empty(state + at_.open, model_.words); }

    // A quick guess, for choosing what to try.
    bool may_join(const Word* state, int operation) const;

    // Each changes the state, and returns false, leaving it unusable, if a rule is broken.
    bool add_operation(Word* state, int operation) const;
    bool add_block(Word* state, int block) const;
    bool add_to_unit(Word* state, int operation, int kind, Amount time, bool new_unit) const;
    bool close(Word* state) const;

    // Leaves out the return setup, which is known only once the station closes.
    Amount load(const Word* state, int part) const;
    int machines(const Word* state, bool closing) const;
    // The price of the line so far, with the open station at this many machines. Cap `i` is account `i + 1`.
    Amount price(const Word* state, int machines, int account = 0) const;
    int first_class(const Word* state, int part) const { return static_cast<int>(state[at_.ends + part] >> 32) - 1; }
    int last_class(const Word* state, int part) const {
        return static_cast<int>(state[at_.ends + part] & 0xFFFFFFFF) - 1;
    }

    void record(Word* state, Entry entry, int tool) const;
    Design decode(const std::vector<const Word*>& path) const;

private:
    const Prices& prices(int account) const { return account ? model_.caps[account - 1].prices : model_.prices; }
    int accounts() const { return 1 + static_cast<int>(model_.caps.size()); }
    bool place(Word* state, int operation) const;
    bool commit(Word* state, int operation) const;
    void add_time(Word* state, Word parts, Amount time) const;
    bool add_tool(Word* state, int tool) const;
    void end_unit(Word* state) const;
    bool fits(const Word* state) const;
    bool owed_fits(const Word* state) const;

    const Model& model_;
    Fields at_;
    bool tracks_parts_;
    SetTable no_later_;
    std::vector<char> has_mates_;
    std::vector<std::vector<int>> sets_of_, sets_of_tool_;
    std::vector<Amount> owed_work_;
};

}  // namespace taktline
