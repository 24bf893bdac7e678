// The workers of the open station, and when each is free again.
//
// In general a state keeps, per part type, the moment at which each operation's predecessors are done (`releases`).
// With one part type and no setups, a schedule is *timed*: built in the order of its starts. No worker is then free
// before the latest start, and only the steps that are still `running` can hold another up.
#pragma once

#include "spaces/fields.hpp"

namespace taktline {

class Crew {
public:
    Crew(const Model& model, const Fields& fields);

    static bool is_timed(const Model& model) { return model.crew && model.part_count == 1 && !model.has_setups(); }

    // The crews that a station can have. Each lists its workers' sides, or -1 for each on a line without sides.
    const std::vector<std::vector<int>>& kinds() const { return kinds_; }
    void start(Word* state, int kind) const;
    // Workers without sides are alike, so fewer of them need trying.
    int choices(const Word* state, int kind) const;
    // Returns the worker's number in the design, or -1 if its side does not reach the operation.
    int add(Word* state, int kind, int slot, int operation, int mode) const;

private:
    int add_timed(Word* state, int size, int slot, int operation, Amount time) const;
    void add_for_part(Word* state, int part, int slot, int operation, Amount time) const;

    const Model& model_;
    const Fields& at_;
    std::vector<std::vector<int>> kinds_;
};

// The word of `Fields::ends` for a worker's steps so far.
struct Ends {
    static int first(Word ends) { return static_cast<int>(ends >> 32) - 1; }
    static int last(Word ends) { return static_cast<int>(ends & 0xFFFFFFFF) - 1; }

    // Appends the operation, and returns the setup before it.
    static Amount append(const Model& model, Word& ends, int operation) {
        const int kind = model.setup_class[operation], before = last(ends);
        const int start = !model.return_setups ? -1 : before < 0 ? kind : first(ends);
        ends = static_cast<Word>(start + 1) << 32 | static_cast<Word>(kind + 1);
        return before < 0 ? 0 : model.class_setup(before, kind);
    }
    static Amount return_setup(const Model& model, Word ends) {
        return model.return_setups && ends ? model.class_return(last(ends), first(ends)) : 0;
    }
};

}  // namespace taktline
