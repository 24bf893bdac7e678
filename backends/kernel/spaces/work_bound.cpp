#include "spaces/work_bound.hpp"

#include <cmath>

#include "bounds/measures.hpp"

namespace taktline {

namespace {
constexpr int most_operations_with_ranked_setups = 1'000;
}

WorkBound::WorkBound(const Model& model, const OpenStation& station, Amount stations)
    : model_(model), station_(station) {
    if (!model.times_add_up() || model.takt <= 0) return;
    works_.emplace_back();
    times_.resize(model.part_count);
    for (int part = 0; part < model.part_count; ++part)
        for (int operation = 0; operation < model.count; ++operation)
            times_[part].push_back(least_time(model, operation, part));
    if (!model.has_setups() || model.count > most_operations_with_ranked_setups) return;
    rank_setups();
    if (const Amount saving = choose_saving(stations)) works_.push_back({saving, {}});
}

void WorkBound::rank_setups() {
    sources_.resize(model_.count);
    return_into_.assign(1 + *std::max_element(model_.setup_class.begin(), model_.setup_class.end()), unlimited);
    for (int target = 0; target < model_.count; ++target) {
        const int kind = model_.setup_class[target];
        for (int source = 0; source < model_.count; ++source) {
            if (has(model_.conflicts[target], source)) continue;
            if (model_.setup_class[source] != kind && !has(model_.after[target], source))
                sources_[target].push_back(source);
            if (!has(model_.before[target], source))
                return_into_[kind] = std::min(return_into_[kind], model_.return_setup(source, target));
        }
        std::stable_sort(sources_[target].begin(), sources_[target].end(),
                         [&](int a, int b) { return model_.setup(a, target) < model_.setup(b, target); });
    }
}

// The strongest saving is about that of the last class that gets to start a station.
Amount WorkBound::choose_saving(Amount stations) const {
    std::vector<Amount> savings(return_into_.size(), unlimited);
    for (int target = 0; target < model_.count; ++target) {
        const int kind = model_.setup_class[target];
        if (!sources_[target].empty())
            savings[kind] = std::min(savings[kind], model_.setup(sources_[target][0], target) - return_into_[kind]);
    }
    std::sort(savings.rbegin(), savings.rend());
    const auto rank = static_cast<std::size_t>(stations);
    return rank < savings.size() ? std::clamp<Amount>(savings[rank], 0, model_.rooms.capacity.back()) : 0;
}

Amount WorkBound::shortest_setup_into(int operation, const Word* parent) const {
    const Word* open = parent + station_.fields().open;
    // With one part, only the last operation of the open station can still be followed.
    const int last = model_.part_count == 1 ? station_.last_class(parent, 0) : -1;
    for (int source : sources_[operation])
        if (!has(parent, source) || (has(open, source) && (last < 0 || model_.setup_class[source] == last)))
            return model_.setup(source, operation);
    return unlimited;
}

void WorkBound::set_parent(const Word* parent) {
    if (works_.empty()) return;
    std::vector<Amount>& times = works_[0].left;
    times.assign(model_.part_count, 0);
    setup_into_.assign(return_into_.size(), unlimited);
    parts_left_.assign(return_into_.size(), 0);
    for_each_outside(model_.everything.data(), parent, model_.words, [&](int operation) {
        for_each_bit(model_.parts_of[operation], [&](int part) { times[part] += times_[part][operation]; });
        if (sources_.empty()) return;
        const int kind = model_.setup_class[operation];
        setup_into_[kind] = std::min(setup_into_[kind], shortest_setup_into(operation, parent));
        parts_left_[kind] |= model_.parts_of[operation];
    });
    for (auto work = works_.rbegin(); work != works_.rend(); ++work) {
        work->left = times;
        for (int kind = 0; kind < static_cast<int>(parts_left_.size()); ++kind)
            for_each_bit(parts_left_[kind], [&](int part) { work->left[part] += charge(kind, work->saving); });
    }
}

void WorkBound::raise(Need& need, const Word* child, const std::vector<int>& added, int machines) const {
    const auto closed = static_cast<Amount>(child[station_.fields().stations]);
    const auto spare_stations = static_cast<double>(std::min<Amount>(model_.max_stations, model_.count) - closed - 1);
    const Amount full = model_.rooms.capacity.back();
    for (const auto& [saving, left] : works_) {
        for (int part = 0; part < model_.part_count; ++part) {
            Amount total = station_.load(child, part) + left[part];
            for (int operation : added)
                if (model_.parts_of[operation] >> part & 1) total -= times_[part][operation];
            if (const int last = sources_.empty() ? -1 : station_.last_class(child, part); last < 0) {
                total -= saving;
            } else {
                if (parts_left_[last] >> part & 1) total -= charge(last, saving);
                if (model_.return_setups) total += return_into_[station_.first_class(child, part)];
            }
            const auto work = static_cast<double>(total), each = static_cast<double>(saving);
            const double stations = (work + each) / static_cast<double>(std::max<Amount>(1, full + saving));
            const double share =
                std::max((work + each * machines) / (model_.takt + each), (work - each * spare_stations) / model_.takt);
            need.raise_stations(stations);
            need.raise_machines(share);
            if (!saving) need.work = std::max(need.work, total);
        }
    }
}

}  // namespace taktline
