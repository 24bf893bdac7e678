// A child adds a whole station in one of the slots.
//
// The dominance rules pull operations forward, which can empty a later station. A matching just drops it. Where
// stations have numbers the search allows empty ones, and is in doubt about a design that has any. A careful search has
// neither those rules nor empty stations. From the line's end, numbers count down from `max_stations`, and the stations
// before the first operation do not exist.
#pragma once

#include "core/pass.hpp"
#include "packing/side_rules.hpp"
#include "rebalance/gain_tree.hpp"
#include "rebalance/menu.hpp"
#include "rebalance/shedding.hpp"

namespace taktline {

class RebalanceSpace final : public Space {
public:
    explicit RebalanceSpace(const Model& model);

    void improve_bound(std::uint64_t work, const Control& control);
    // The next passes leave out, unrecorded, whatever is not priced below the target, and give up once a layer
    // overflows.
    void aim_below(Amount target) { target_ = target; }
    void set_careful(bool is_careful) { is_careful_ = is_careful; }
    // Spent on the bound, outside the passes.
    std::uint64_t take_work() { return worths_.take_work(); }

    Layout layout() const override { return {model_.words + moves, 0, fields - moves, 0}; }
    Amount prepare(std::size_t width, Random& random, const Control& control) override;
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override;

private:
    // After the finished operations. The first two belong to the key; the number is 0 where no rule or price asks for
    // it. `moves` includes the unfinished operations whose home has been passed.
    enum Field { next_slot, number, moves, stations, has_empty_station, fields };

    // A station of which the items before some place on the menu are decided.
    struct Draft {
        Amount room;
        Amount spare_limit;  // less room than this must remain, or an operation that was passed over would fit
        double by_worth;     // the two bounds on the design's moves, without the undecided items
        int moves, shed;
    };

    bool is_late(int operation, int slot) const {
        return slots_.home[operation] != Slots::no_home && slots_.home[operation] < slot;
    }
    Amount least_stations(Amount work_left, Amount closed) const;
    Amount price(Amount count, double least_moves) const;
    double worth_left(int slot) const;
    double lose_gain(int slot, int& node);
    void fill(int slot, int late, int shed);
    void choose(const Menu::Item* item, Draft draft);
    void take(const Menu::Item* item, Draft draft);
    void pass_over(const Menu::Item* item, Draft draft);
    bool can_take(const Menu::Item& item, Amount room) const;
    bool is_dominated(Amount room) const;
    bool splits_a_group() const;
    void close(const Draft& draft, double guide);

    const Model& model_;
    Slots slots_;
    Worths worths_;
    GainTree gain_tree_;
    Shedding shedding_;
    Menu menu_;
    LeadingLoad leading_load_;
    SideRules rules_;
    const bool has_rules_;
    Amount target_ = unlimited;
    bool is_careful_ = false, has_given_up_ = false;

    // The guide.
    double worth_weight_ = 0, work_weight_ = 0;

    // The state that is being expanded.
    Pass* pass_ = nullptr;
    const Word* state_ = nullptr;  // its fields
    std::vector<int> left_;
    Amount work_left_ = 0, stations_ = 0;
    int number_ = 0, moved_ = 0;
    double most_moves_ = 0;

    // The station that is being filled.
    int slot_ = 0;
    Amount most_idle_ = 0;
    double guide_base_ = 0, least_cut_ = 0;
    std::int64_t steps_left_ = 0;
    std::vector<int> gain_nodes_;  // per later station number
    std::vector<int> load_, passed_over_;
    Bits child_;
};

}  // namespace taktline
