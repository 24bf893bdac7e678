// The general search: a child adds one step, or one operation of a unit of equipment, to the open or a new station.
#include "bounds/neighbours.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"
#include "spaces/step_bound.hpp"
#include "spaces/twins.hpp"

namespace taktline {

namespace {

// Copying a long state counts as work, so that the clock is read even while no child is kept.
constexpr std::size_t words_per_work = 256;

class StepSpace final : public Space {
public:
    explicit StepSpace(const Model& model);

    Layout layout() const override { return at_.layout; }
    Amount prepare(std::size_t width, Random& random, const Control& control) override;
    void begin_layer() override { closings_.keep({}); }
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override { return station_.decode(path); }
    bool revisits_states() const override { return model_.tooling == Tooling::blocks; }

private:
    struct Ability {
        int tool;
        Amount time;
    };

    void add_operations(const Word* base, Entry entry, Pass& pass);
    void add_blocks(const Word* base, Entry entry, Pass& pass);
    void add_units(const Word* base, Entry entry, Pass& pass);
    void find_removals();
    const Word* closing_of(const Word* state);
    void keep_most_promising(const Word* state, std::size_t most);
    void open_stations(const Word* closed, Pass& pass);
    void extend(const Word* base, Entry entry, Pass& pass);
    Word* copy_of(const Word* base) { return std::copy_n(base, child_.size(), child_.data()) - child_.size(); }
    void offer(Entry entry, int tool, const std::vector<int>& added, Pass& pass);

    const Model& model_;
    OpenStation station_;
    const Fields& at_;
    StepBound bound_;
    std::vector<int> twins_;
    // Per operation: the equipment that does it, or the blocks of which it is the first operation.
    std::vector<std::vector<Ability>> abilities_;
    std::vector<char> moves_freely_;
    NodeStore closings_;  // of this layer
    bool knows_removals_ = false, all_removable_ = false, may_empty_stations_ = false, has_free_addition_ = false;
    std::vector<int> ready_, one_operation_{0};
    Bits ready_set_, child_, closed_, opened_, closing_, twins_seen_;
};

StepSpace::StepSpace(const Model& model)
    : model_(model),
      station_(model),
      at_(station_.fields()),
      bound_(model, station_),
      twins_(twin_numbers(model)),
      abilities_(model.count),
      moves_freely_(model.count),
      closings_(at_.closed_layout),
      ready_set_(model.words),
      child_(at_.layout.words()),
      closed_(at_.layout.words()),
      opened_(at_.layout.words()) {
    for (std::size_t index = 0; index < model.tools.size(); ++index) {
        const Tool& tool = model.tools[index];
        const std::size_t listed = model.tooling == Tooling::blocks ? 1 : tool.operations.size();
        for (std::size_t rank = 0; rank < listed; ++rank)
            abilities_[tool.operations[rank]].push_back({static_cast<int>(index), tool.times[rank]});
    }
}

Amount StepSpace::prepare(std::size_t width, Random& random, const Control& control) {
    const double pairs = model_.has_setups() ? 1.0 * model_.count * model_.count : 0;
    if (!knows_removals_ && pairs * model_.count <= 3e4 * static_cast<double>(width)) find_removals();
    return bound_.prepare(width, random, control);
}

void StepSpace::find_removals() {
    knows_removals_ = true;
    if (!fills_stations_early(model_)) return;
    may_empty_stations_ = true;
    for (int operation = 0; operation < model_.count; ++operation)
        moves_freely_[operation] = is_removable(model_, operation);
    all_removable_ = std::all_of(moves_freely_.begin(), moves_freely_.end(), [](char removable) { return removable; });
    all_removable_ &= !model_.has(with::distances);
    for (int operation : bound_to_others(model_)) moves_freely_[operation] = false;
}

// What matters of the closed stations, were they to hold all of the state's finished operations.
const Word* StepSpace::closing_of(const Word* state) {
    closing_.assign(state, state + model_.words);
    for (int offset : at_.closed_words) closing_.push_back(state[offset]);
    return closing_.data();
}

void StepSpace::expand(const Word* state, Pass& pass) {
    // Another state did the same operations with no more than this one's closed stations. What this one would add to
    // its open station, the other can do in a new one.
    if (all_removable_ && is_empty(state + at_.owed, at_.owed_words))
        if (const Word* closing = closing_of(state); closings_.dominates(closing, closings_.hash(closing))) return;
    ready_.clear();
    twins_seen_.assign(model_.words, 0);
    std::fill(ready_set_.begin(), ready_set_.end(), 0);
    for_each_outside(model_.everything.data(), state, model_.words, [&](int operation) {
        const auto& sources = model_.predecessors[operation];
        if (!std::all_of(sources.begin(), sources.end(), [&](int source) { return has(state, source); })) return;
        if (has(twins_seen_.data(), twins_[operation])) return;
        insert(twins_seen_.data(), twins_[operation]);
        ready_.push_back(operation);
        insert(ready_set_.data(), operation);
    });
    if (const std::size_t most = 32 + 32 * pass.width(); ready_.size() > most) {
        keep_most_promising(state, most);
        pass.cut(0);
    }
    pass.spend(bound_.set_parent(state) + ready_.size() * child_.size());
    if (station_.is_empty(state)) return open_stations(state, pass);

    has_free_addition_ = false;
    extend(state, Entry::new_step, pass);
    std::copy_n(state, closed_.size(), closed_.data());
    if (!station_.close(closed_.data())) return;
    const Word* closing = closing_of(closed_.data());
    const std::uint32_t hash = closings_.hash(closing);
    if (closings_.dominates(closing, hash)) return;
    closings_.append(closing, {0, 0, no_node, hash});
    // A station that can take a removable operation for nothing does no worse by taking it.
    if (!has_free_addition_) open_stations(closed_.data(), pass);
}

void StepSpace::open_stations(const Word* closed, Pass& pass) {
    const bool may_need_a_filler = may_empty_stations_ && station_.ledger().may_need_a_filler(closed);
    for (const Opening& opening : station_.openings(closed)) {
        if (!pass.spend(1 + opened_.size() / words_per_work)) return;
        std::copy_n(closed, opened_.size(), opened_.data());
        station_.open(opened_.data(), opening);
        has_free_addition_ = false;
        extend(opened_.data(), Entry::new_station, pass);
        if (may_need_a_filler && !has_free_addition_) pass.doubt(0);
    }
}

// On a very wide line, a narrow pass cannot afford to try every operation at every step.
void StepSpace::keep_most_promising(const Word* state, std::size_t most) {
    const int last = model_.setups && model_.part_count == 1 && !model_.crew ? station_.last_class(state, 0) : -1;
    std::vector<std::pair<double, int>> ranked;
    for (int operation : ready_) {
        const Amount setup = last < 0 ? 0 : model_.class_setup(last, model_.setup_class[operation]);
        double score = static_cast<double>(setup) / std::max(model_.takt, 1.0) - bound_.urgency(operation);
        if (!station_.may_join(state, operation)) score += 1e3;
        if (at_.owed && has(state + at_.owed, operation)) score -= 1e6;
        ranked.emplace_back(score, operation);
    }
    std::partial_sort(ranked.begin(), ranked.begin() + most, ranked.end());
    ready_.resize(most);
    for (std::size_t rank = 0; rank < most; ++rank) ready_[rank] = ranked[rank].second;
}

void StepSpace::extend(const Word* base, Entry entry, Pass& pass) {
    switch (model_.tooling) {
        case Tooling::plain:
            return add_operations(base, entry, pass);
        case Tooling::blocks:
            return add_blocks(base, entry, pass);
        case Tooling::equipment:
            return add_units(base, entry, pass);
    }
}

void StepSpace::add_operations(const Word* base, Entry entry, Pass& pass) {
    const int workers = station_.choices_of_worker(base);
    for (int operation : ready_) {
        if (!pass.spend(workers * child_.size() / words_per_work)) return;
        one_operation_[0] = operation;
        for (int worker = 0; worker < workers; ++worker) {
            Word* child = copy_of(base);
            if (!station_.add_operation(child, operation, worker)) continue;
            has_free_addition_ =
                has_free_addition_ || (moves_freely_[operation] && station_.costs_no_more(child, base));
            offer(entry, -1, one_operation_, pass);
        }
    }
}

void StepSpace::add_blocks(const Word* base, Entry entry, Pass& pass) {
    for (int first : ready_) {
        for (const Ability& ability : abilities_[first]) {
            const auto& operations = model_.tools[ability.tool].operations;
            const bool ready = std::all_of(operations.begin(), operations.end(),
                                           [&](int operation) { return has(ready_set_.data(), operation); });
            if (ready && station_.add_block(copy_of(base), ability.tool)) offer(entry, ability.tool, operations, pass);
        }
    }
}

void StepSpace::add_units(const Word* base, Entry entry, Pass& pass) {
    for (int operation : ready_) {
        one_operation_[0] = operation;
        for (const auto& [kind, time] : abilities_[operation]) {
            if (base[at_.unit] == static_cast<Word>(kind) + 1 &&
                station_.add_to_unit(copy_of(base), operation, kind, time, false))
                offer(Entry::same_step, kind, one_operation_, pass);
            if (station_.add_to_unit(copy_of(base), operation, kind, time, true))
                offer(entry, kind, one_operation_, pass);
        }
    }
}

void StepSpace::offer(Entry entry, int tool, const std::vector<int>& added, Pass& pass) {
    Word* child = child_.data();
    station_.record(child, entry, tool);
    if (is_equal(child, model_.everything.data(), model_.words)) {
        if (station_.close(child)) station_.ledger().finish(child, pass);
        return;
    }
    const auto [bound, guide] = bound_.estimate(child, added, entry == Entry::new_station);
    if (pass.wants(bound, guide)) pass.add(child, bound, guide);
}

}  // namespace

std::unique_ptr<Space> make_step_space(const Model& model) {
    return std::make_unique<StepSpace>(model);
}

}  // namespace taktline
