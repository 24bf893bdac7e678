#include "spaces/ladder.hpp"

#include <utility>

#include "bounds/measures.hpp"
#include "bounds/ranking.hpp"
#include "bounds/suffix_table.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

constexpr int most_operations = 400;
constexpr int first_rung_percent = 60, step_percent = 5;
// A rung is of use only if it cuts nothing.
constexpr std::size_t rung_widening = 8;
// The ladder closes most such lines, and a lane that reports less work gets more turns.
constexpr std::uint64_t work_discount = 4;

// Long chains, many part types and a large share of a station make an operation hard to place.
std::vector<int> most_critical_first(const Model& forward, const Model& backward) {
    constexpr double weight_of_all_parts = 4, weight_of_a_whole_station = 8;
    std::vector<double> urgency(forward.count);
    const std::vector<Measure> measures = station_measures(forward);
    for (const Model* line : {&forward, &backward}) {
        const std::vector<int> tails = station_tails(*line, measures, line->everything.data());
        for (int operation = 0; operation < forward.count; ++operation) urgency[operation] += tails[operation];
    }
    for (int operation = 0; operation < forward.count; ++operation) {
        for_each_bit(forward.parts_of[operation],
                     [&](int) { urgency[operation] += weight_of_all_parts / forward.part_count; });
        for (const Measure& measure : measures)
            urgency[operation] += weight_of_a_whole_station * static_cast<double>(measure.weights[operation]) /
                                  static_cast<double>(measure.room);
    }
    return largest_first(urgency);
}

class Ladder final : public Engine {
public:
    Ladder(const Model& model, std::uint64_t seed);

    Outcome run(std::size_t width, std::size_t memory_bytes, Control& control) override;

private:
    struct Rung {
        Rung(Model part, int operations) : model(std::move(part)), count(operations), table(model) {}

        Model model;
        int count;
        SuffixTable table;
    };

    const Model& next_direction() const { return top_ && !top_->model.reversed ? backward_ : forward_; }
    std::unique_ptr<Rung> next_rung() const;
    Outcome search(const Model& model, SuffixTable* learnt, std::size_t width, std::size_t memory_bytes,
                   Control& control);

    const Model forward_, backward_;
    const Amount station_price_, least_for_stations_;
    const std::vector<int> most_critical_first_;
    Random random_;
    std::unique_ptr<Rung> top_;
    Amount cutoff_ = 0;  // that the rungs were searched under
};

Ladder::Ladder(const Model& model, std::uint64_t seed)
    : forward_(prepared(model, false)),
      backward_(prepared(model, true)),
      station_price_(model.prices.station + model.prices.machine),
      least_for_stations_(station_price_ * std::max<Amount>(1, forward_.least_stations)),
      most_critical_first_(most_critical_first(forward_, backward_)),
      random_(seed) {}

Outcome Ladder::run(std::size_t width, std::size_t memory_bytes, Control& control) {
    // Rungs from a higher cutoff stay valid, but new ones are smaller and sharper.
    if (const Amount cutoff = control.cutoff(); std::exchange(cutoff_, cutoff) != cutoff) top_.reset();
    std::uint64_t work = 0;
    Amount bound = 0;
    while (std::unique_ptr<Rung> rung = next_rung()) {
        Control inner(control, {});
        inner.lower_cutoff(cutoff_ - least_for_stations_);
        const Outcome outcome = search(rung->model, &rung->table, rung_widening * width, memory_bytes, inner);
        work += outcome.work;
        if (outcome.bound < inner.cutoff()) break;
        top_ = std::move(rung);
        if (top_->table.whole_price() == unlimited) return {cutoff_, work};
        bound = least_for_stations_ + top_->table.whole_price();
    }
    const Outcome outcome = search(next_direction(), nullptr, width, memory_bytes, control);
    // The rungs know nothing of designs at or above their cutoff.
    return {std::min(cutoff_, std::max(bound, outcome.bound)), (work + outcome.work) / work_discount,
            outcome.out_of_memory};
}

// A rung prices only activation, and holds the stations to what a design below the cutoff can have.
std::unique_ptr<Ladder::Rung> Ladder::next_rung() const {
    const int added = std::max(1, forward_.count * (top_ ? step_percent : first_rung_percent) / 100);
    const int count = (top_ ? top_->count : 0) + added;
    if (count >= forward_.count) return nullptr;
    Model model = next_direction();
    if (station_price_) model.max_stations = std::min(model.max_stations, (cutoff_ - 1) / station_price_);
    model.max_stations = std::min<Amount>(model.max_stations, model.count);
    model.prices.station = model.prices.machine = model.least_stations = 0;
    for (int rank = count; rank < model.count; ++rank) erase(model.everything.data(), most_critical_first_[rank]);
    for (int operation = 0; operation < model.count; ++operation)
        for (int w = 0; w < model.words; ++w) model.before[operation][w] &= model.everything[w];
    return std::make_unique<Rung>(std::move(model), count);
}

Outcome Ladder::search(const Model& model, SuffixTable* learnt, std::size_t width, std::size_t memory_bytes,
                       Control& control) {
    const auto space = make_rung_space(model, top_ ? &top_->table : nullptr, learnt);
    const Amount root_bound = space->prepare(width, random_, control);
    return Pass(model, *space, width, memory_bytes / 2, control).run(root_bound);
}

}  // namespace

bool suits_ladder(const Model& model) {
    return is_wave_line(model) && model.has(with::part_prices) && model.count <= most_operations;
}

std::unique_ptr<Engine> make_ladder(const Model& model, std::uint64_t seed) {
    return std::make_unique<Ladder>(model, seed);
}

}  // namespace taktline
