#include "spaces/crew_bound.hpp"

#include "bounds/ranking.hpp"

namespace taktline {

CrewBound::CrewBound(const Model& model, const OpenStation& station)
    : model_(model),
      station_(station),
      at_(station.fields()),
      full_(model.rooms.capacity.back()),
      applies_(model.crew && full_ > 0 && full_ < unlimited / 64 / model.count),
      tails_(model.count) {
    if (applies_ && model.part_count == 1) find_tails();
    by_tail_ = largest_first(tails_);
}

void CrewBound::find_tails() {
    constexpr int most_operations_for_sums = 1'000;
    std::vector<Amount> work(model_.sides + 1);
    for (auto next = model_.order.rbegin(); next != model_.order.rend(); ++next) {
        Amount tail = 0, all = 0;
        for (int later : model_.successors[*next]) tail = std::max(tail, tails_[later]);
        std::fill(work.begin(), work.end(), 0);
        for_each(model_.after[*next], model_.count <= most_operations_for_sums ? model_.words : 0, [&](int later) {
            work[column(later)] += model_.time[later];
            all += model_.time[later];
        });
        tail = std::max(tail, divide_up(all, model_.crew));
        for (int side = 0; side < model_.sides; ++side) tail = std::max(tail, work[side]);
        // No step lies across two stations.
        const Amount time = std::min(model_.time[*next], full_), used = tail % full_;
        tails_[*next] = tail + time + (used + time > full_ ? full_ - used : 0);
    }
}

int CrewBound::column(int operation) const {
    const Word sides = model_.sides ? model_.sides_of[operation] : 0;
    return sides && !(sides & (sides - 1)) ? lowest_bit(sides) : model_.sides;
}

double CrewBound::urgency(int operation, double large, double deep) const {
    if (!applies_) return 0;
    const double share = static_cast<double>(model_.time[operation]) / model_.takt;
    const double depth = static_cast<double>(tails_[operation]) / static_cast<double>(tails_[by_tail_[0]] + 1);
    return share * (3 * large * share + 2 * deep * depth + (column(operation) < model_.sides ? large : 0));
}

void CrewBound::set_parent(const Word* parent) {
    if (!applies_) return;
    left_.assign(static_cast<std::size_t>(model_.part_count) * (model_.sides + 1), 0);
    for_each_outside(model_.everything.data(), parent, model_.words, [&](int operation) {
        for_each_bit(model_.parts_of[operation],
                     [&](int part) { left_[part * (model_.sides + 1) + column(operation)] += model_.time[operation]; });
    });
    first_by_tail_ = first_outside(by_tail_, parent);
}

void CrewBound::raise(Need& need, const Word* child, const std::vector<int>& added, int machines) const {
    if (!applies_) return;
    for (int part = 0; part < model_.part_count; ++part) raise_for_part(need, child, added, part);
    need.raise_machines(need.worker_share / model_.crew);
    if (added.empty())
        return need.raise_stations(static_cast<double>(tails_[by_tail_[0]]) / static_cast<double>(full_));
    const auto size = static_cast<Amount>(station_.sides(child).size());
    if (const std::size_t rank = first_outside(by_tail_, child, first_by_tail_);
        at_.running && rank < by_tail_.size()) {
        const Amount soonest = amount(*std::min_element(child + at_.load, child + at_.load + size));
        need.raise_stations(static_cast<double>(soonest + tails_[by_tail_[rank]]) / static_cast<double>(full_));
    }
    need.workers = std::max(need.workers, machines * size + need.stations - 1);
}

void CrewBound::raise_for_part(Need& need, const Word* child, const std::vector<int>& added, int part) const {
    static const std::vector<int> nobody;
    const std::vector<int>& sides = added.empty() ? nobody : station_.sides(child);
    const Word* free_at = child + at_.load + part * at_.workers;
    const auto full = static_cast<double>(full_);
    Amount all = 0, by_sides = 0;
    for (int side = 0; side <= model_.sides; ++side) {
        Amount work = left_[part * (model_.sides + 1) + side];
        for (int operation : added)
            if (column(operation) == side && model_.parts_of[operation] >> part & 1) work -= model_.time[operation];
        all += work;
        if (side == model_.sides) break;
        const auto slot = std::find(sides.begin(), sides.end(), side);
        const bool is_there = slot != sides.end();
        if (is_there) work += amount(free_at[slot - sides.begin()]);
        by_sides += std::max<Amount>(is_there, Need::at_least(static_cast<double>(work) / model_.takt));
        need.raise_stations(static_cast<double>(work) / full + (!is_there && !added.empty()));
    }
    for (std::size_t slot = 0; slot < sides.size(); ++slot) all += amount(free_at[slot]);
    const auto absent = static_cast<double>(added.empty() ? 0 : model_.crew - static_cast<int>(sides.size()));
    need.raise_stations((static_cast<double>(all) / full + absent) / model_.crew);
    need.worker_share = std::max(need.worker_share, static_cast<double>(all) / model_.takt);
    need.workers = std::max({need.workers, by_sides, Need::at_least(need.worker_share)});
}

}  // namespace taktline
