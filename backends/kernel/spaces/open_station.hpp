// The state of the general search: the finished operations, and as much of the open station as limits what follows.
// With the ledger, it enforces every primitive.
#pragma once

#include "spaces/crew.hpp"
#include "spaces/ledger.hpp"

namespace taktline {

// How the last operation joined the line.
enum class Entry : Word { same_step, new_step, new_station };

// What a station chooses before its first step. `match` is a reference station, or 0.
struct Opening {
    int mode = 0, crew = 0, match = 0;
};

class OpenStation {
public:
    explicit OpenStation(const Model& model);

    const Fields& fields() const { return at_; }
    const Ledger& ledger() const { return ledger_; }
    bool is_empty(const Word* state) const { return taktline::is_empty(state + at_.open, model_.words); }

    // For a state whose stations are all closed.
    const std::vector<Opening>& openings(const Word* state);
    void open(Word* state, const Opening& opening) const;
    // The mode is -1 before a station has opened.
    Opening opening(const Word* state) const {
        if (!at_.opening) return {};
        const Word word = state[at_.opening];
        return {static_cast<int>(word & 0xFFFF) - 1, static_cast<int>(word >> 16 & 0xFFFF),
                static_cast<int>(word >> 32)};
    }
    const std::vector<int>& sides(const Word* state) const { return crew_.kinds()[opening(state).crew]; }
    int choices_of_worker(const Word* state) const {
        return model_.crew ? crew_.choices(state, opening(state).crew) : 1;
    }

    // A quick guess, for choosing what to try.
    bool may_join(const Word* state, int operation) const;

    // Each changes the state, and returns false, leaving it unusable, if a rule is broken.
    bool add_operation(Word* state, int operation, int worker) const;
    bool add_block(Word* state, int block) const;
    bool add_to_unit(Word* state, int operation, int kind, Amount time, bool new_unit) const;
    bool close(Word* state) const;

    // Leaves out the handling, and the return setup, which is known only once the station closes.
    Amount load(const Word* state, int part) const;
    int machines(const Word* state, bool closing) const;
    // The price of the line so far, with the open station at this many machines.
    Amount price(const Word* state, int machines) const { return ledger_.price(state, bill(state, machines)); }
    // Whether a child would close at the price of the station that it grew from, in every account.
    bool costs_no_more(const Word* child, const Word* base) const;
    // Without a crew.
    int first_class(const Word* state, int part) const { return Ends::first(state[at_.ends + part]); }
    int last_class(const Word* state, int part) const { return Ends::last(state[at_.ends + part]); }

    void record(Word* state, Entry entry, int tool) const;
    Design decode(const std::vector<const Word*>& path) const;

private:
    Bill bill(const Word* state, int machines) const;
    Amount closing_load(const Word* state, int part) const;
    bool place(Word* state, int operation) const;
    bool commit(Word* state, int operation) const;
    bool touch_sets(Word* state, int operation) const;
    void add_time(Word* state, Word parts, Amount time) const;
    bool add_tool(Word* state, int tool) const;
    void end_unit(Word* state) const;
    bool fits(const Word* state) const;
    bool owed_fits(const Word* state) const;

    const Model& model_;
    Fields at_;
    Ledger ledger_;
    Crew crew_;
    const bool tracks_parts_;
    std::vector<Opening> openings_;
    std::vector<int> family_of_, stock_of_tool_;  // -1 for none
    std::vector<char> is_paid_;                   // per set
    SetTable no_later_;
    std::vector<char> has_mates_;
    std::vector<std::vector<int>> apart_of_, apart_of_tool_;
    std::vector<Amount> owed_work_;
};

}  // namespace taktline
