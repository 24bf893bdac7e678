#include "cover/relaxation.hpp"

#include <cmath>

#include "bounds/ranking.hpp"

namespace taktline {

namespace {
// The subgradient steps: how much of the last direction stays, and how slowly tolls move beside rewards.
constexpr double momentum = 0.7, toll_scale = 0.3;
}  // namespace

Relaxation::Relaxation(const Catalogue& catalogue)
    : catalogue_(catalogue), reduced_(catalogue.blocks), usage_(catalogue.blocks) {
    std::vector<std::size_t> sizes;
    for (const Tool& block : catalogue.model.tools) sizes.push_back(block.operations.size());
    by_size_ = largest_first(sizes);
}

Multipliers Relaxation::first_multipliers(int stations) const {
    const Model& model = catalogue_.model;
    Multipliers multipliers{std::vector<double>(model.count, static_cast<double>(unlimited)),
                            std::vector<double>(stations)};
    for (int block = 0; block < catalogue_.blocks; ++block) {
        const auto& operations = model.tools[block].operations;
        const double share = static_cast<double>(model.prices.tools[block]) / static_cast<double>(operations.size());
        for (int operation : operations)
            multipliers.rewards[operation] = std::min(multipliers.rewards[operation], share);
    }
    return multipliers;
}

void Relaxation::gather(const Selection& selection) {
    const Model& model = catalogue_.model;
    stations_ = selection.stations();
    places_ = static_cast<double>(std::min<Amount>(model.tools_per_station, model.count));
    const auto window = [&](int block) { return selection.first(block) * stations_ + selection.last(block); };
    columns_.clear();
    entries_.clear();
    rows_.clear();
    chosen_windows_.clear();
    chosen_price_ = 0;
    for (int block : by_size_) {
        if (!has(selection.open(), block)) continue;
        const int start = static_cast<int>(entries_.size());
        for (int operation : model.tools[block].operations) entries_.push_back(operation);
        columns_.push_back({block, window(block), start, static_cast<int>(entries_.size()),
                            static_cast<double>(model.prices.tools[block])});
        usage_[block] = 0;
    }
    taken_.resize(columns_.size() + 1);
    for_each(selection.uncovered(), model.words, [&](int operation) { rows_.push_back(operation); });
    for (int block : selection.chosen()) {
        chosen_windows_.push_back(window(block));
        chosen_price_ += static_cast<double>(model.prices.tools[block]);
    }
    least_toll_.resize(static_cast<std::size_t>(stations_) * stations_);
    cheapest_station_.resize(least_toll_.size());
    slope_.rewards.resize(model.count);
    direction_.rewards.assign(model.count, 0);
    direction_.tolls.assign(stations_, 0);
}

double Relaxation::evaluate(const Multipliers& multipliers) {
    const double *rewards = multipliers.rewards.data(), *tolls = multipliers.tolls.data();
    double value = chosen_price_, magnitude = chosen_price_;
    for (int first = 0; first < stations_; ++first) {
        value -= places_ * tolls[first];
        magnitude += places_ * tolls[first];
        for (int last = first, best = first; last < stations_; ++last) {
            if (tolls[last] < tolls[best]) best = last;
            least_toll_[first * stations_ + last] = tolls[best];
            cheapest_station_[first * stations_ + last] = best;
        }
    }
    slope_.tolls.assign(stations_, -places_);
    for (int window : chosen_windows_) {
        value += least_toll_[window];
        ++slope_.tolls[cheapest_station_[window]];
    }
    for (int row : rows_) {
        value += rewards[row];
        magnitude += std::abs(rewards[row]);
        slope_.rewards[row] = 1;
    }
    // This is the search's hottest loop: columns of one size come together, and none is a branch to predict.
    std::size_t taken = 0;
    for (const Column& column : columns_) {
        double reduced = column.price + least_toll_[column.window];
        for (int entry = column.start; entry < column.end; ++entry) reduced -= rewards[entries_[entry]];
        reduced_[column.block] = reduced;
        taken_[taken] = &column;
        taken += reduced < 0;
    }
    for (std::size_t index = 0; index < taken; ++index) {
        const Column& column = *taken_[index];
        value += reduced_[column.block];
        ++usage_[column.block];
        ++slope_.tolls[cheapest_station_[column.window]];
        for (int entry = column.start; entry < column.end; ++entry) --slope_.rewards[entries_[entry]];
    }
    return value - 1e-9 * magnitude;  // far more than rounding can have added
}

double Relaxation::improve(const Selection& selection, Multipliers& multipliers, double enough, int steps,
                           std::uint64_t& work) {
    gather(selection);
    trial_ = multipliers;
    double best = evaluate(trial_), value = best, boldness = 3;
    const double typical = std::max(1.0, enough / catalogue_.model.count);
    int taken = 0;
    for (; taken < steps && best < enough; ++taken) {
        double norm = 1e-9;
        for (int row : rows_) {
            const double part = direction_.rewards[row] = momentum * direction_.rewards[row] + slope_.rewards[row];
            norm += part * part;
        }
        for (int station = 0; station < stations_; ++station) {
            double& part = direction_.tolls[station] = momentum * direction_.tolls[station] + slope_.tolls[station];
            if (trial_.tolls[station] <= 0) part = std::max(part, 0.0);
            norm += toll_scale * part * part;
        }
        const double length = boldness * (std::min(enough - value, 5 * typical) + 0.5 * typical) / std::max(norm, 1.0);
        for (int row : rows_) trial_.rewards[row] += length * direction_.rewards[row];
        for (int station = 0; station < stations_; ++station)
            trial_.tolls[station] =
                std::max(0.0, trial_.tolls[station] + toll_scale * length * direction_.tolls[station]);
        value = evaluate(trial_);
        if (value > best) {
            best = value;
            multipliers = trial_;
        } else {
            boldness *= 1 - 2.0 / steps;
        }
    }
    work += (taken + 2) * (entries_.size() + 2 * rows_.size() + least_toll_.size() / 2) / 2;
    if (best >= enough) return best;
    evaluate(multipliers);
    for (const Column& column : columns_) usage_[column.block] /= taken + 2;
    return best;
}

}  // namespace taktline
