#include "spaces/work_bound.hpp"

#include "bounds/assignment.hpp"
#include "bounds/measures.hpp"
#include "bounds/neighbours.hpp"

namespace taktline {

namespace {
constexpr int most_operations_with_ranked_setups = 1'000, most_operations_to_assign = 300;
constexpr std::size_t least_width_to_assign = 64;
}  // namespace

WorkBound::WorkBound(const Model& model, const OpenStation& station, Amount stations)
    : model_(model), station_(station), stations_(stations) {
    if (!model.times_add_up() || model.takt <= 0) return;
    times_.resize(model.part_count);
    for (int part = 0; part < model.part_count; ++part)
        for (int operation = 0; operation < model.count; ++operation)
            times_[part].push_back(least_time(model, operation, part));
    if (model.has_setups() && model.count <= most_operations_with_ranked_setups)
        classes_ = 1 + *std::max_element(model.setup_class.begin(), model.setup_class.end());
    charges_.push_back(charges_with(0, std::vector<Amount>(classes_)));
    if (const Amount saving = choose_saving()) charges_.push_back(charges_with(saving, std::vector<Amount>(classes_)));
}

WorkBound::Charges WorkBound::charges_with(Amount saving, std::vector<Amount> exits) const {
    Charges charges{saving, std::move(exits), {}, std::vector<Amount>(classes_, unlimited), {}, {}, {}};
    charges.sources.resize(classes_ ? model_.count : 0);
    for (int kind = 0; kind < classes_; ++kind) charges.own_returns.push_back(model_.class_return(kind, kind) + saving);
    for (int target = 0; target < (classes_ ? model_.count : 0); ++target) {
        const int kind = model_.setup_class[target];
        std::vector<Source>& sources = charges.sources[target];
        for (int source = 0; source < model_.count; ++source) {
            if (model_.setup_class[source] == kind) continue;
            const Amount exit = charges.exits[model_.setup_class[source]];
            if (may_follow(model_, source, target)) sources.push_back({source, model_.setup(source, target) - exit});
            const Amount back = model_.return_setup(source, target) + saving - exit;
            if (back < charges.returns[kind] && may_return(model_, source, target)) charges.returns[kind] = back;
        }
        std::stable_sort(sources.begin(), sources.end(),
                         [](const Source& a, const Source& b) { return a.cost < b.cost; });
    }
    return charges;
}

// The strongest saving is about that of the last class that gets to start a station.
Amount WorkBound::choose_saving() const {
    const Charges& plain = charges_[0];
    std::vector<Amount> savings(classes_, unlimited);
    for (std::size_t target = 0; target < plain.sources.size(); ++target) {
        const int kind = model_.setup_class[target];
        if (!plain.sources[target].empty())
            savings[kind] = std::min(savings[kind], plain.sources[target][0].cost - plain.returns[kind]);
    }
    std::sort(savings.rbegin(), savings.rend());
    const auto rank = static_cast<std::size_t>(stations_);
    return rank < savings.size() ? std::clamp<Amount>(savings[rank], 0, model_.rooms.capacity.back()) : 0;
}

void WorkBound::sharpen(std::size_t width) {
    const int count = model_.count;
    if (is_sharp_ || width < least_width_to_assign || classes_ != count || count > most_operations_to_assign ||
        !model_.return_setups || model_.part_count > 1 || model_.rooms.capacity.back() > unlimited / 64 / count)
        return;
    is_sharp_ = true;
    const Amount saving = charges_.back().saving, never = 2 * model_.rooms.capacity.back();
    std::vector<Amount> costs(static_cast<std::size_t>(count) * count, never);
    for (int source = 0; source < count; ++source) {
        for (int target = 0; target < count; ++target) {
            Amount& cost = costs[static_cast<std::size_t>(model_.setup_class[source]) * count + target];
            if (may_follow(model_, source, target)) cost = std::min(cost, model_.setup(source, target));
            const Amount idle = source == target ? idle_when_alone(model_.time[source]) : 0;
            if (may_return(model_, source, target))
                cost = std::min(cost, std::max(idle, model_.return_setup(source, target)) + saving);
        }
    }
    charges_.push_back(charges_with(saving, row_prices(costs, count)));
}

Amount WorkBound::cheapest_entry(const Charges& charges, int operation, const Word* parent) const {
    const Word* open = parent + station_.fields().open;
    // With one part, only the last operation of the open station can still be followed.
    const int last = model_.part_count == 1 ? station_.last_class(parent, 0) : -1;
    for (const auto& [source, cost] : charges.sources[operation])
        if (!has(parent, source) || (has(open, source) && (last < 0 || model_.setup_class[source] == last)))
            return cost;
    return unlimited;
}

Amount WorkBound::idle_when_alone(Amount work) const {
    if (model_.has(with::parts | with::mean | with::modes)) return 0;
    const Amount machines = std::max<Amount>(1, Need::at_least(static_cast<double>(work) / model_.takt));
    return std::max<Amount>(0, machines * std::max<Amount>(0, model_.rooms.capacity.front()) - work);
}

void WorkBound::set_parent(const Word* parent) {
    if (charges_.empty()) return;
    std::vector<Amount>& times = charges_[0].left;
    times.assign(model_.part_count, 0);
    parts_left_.assign(classes_, 0);
    work_left_.assign(classes_, 0);
    for (Charges& charges : charges_) charges.entries = charges.returns;
    for_each_outside(model_.everything.data(), parent, model_.words, [&](int operation) {
        for_each_bit(model_.parts_of[operation], [&](int part) { times[part] += times_[part][operation]; });
        if (!classes_) return;
        const int kind = model_.setup_class[operation];
        parts_left_[kind] |= model_.parts_of[operation];
        work_left_[kind] += model_.time[operation];
        for (Charges& charges : charges_) {
            const auto& sources = charges.sources[operation];
            if (Amount& entry = charges.entries[kind]; !sources.empty() && sources[0].cost < entry)
                entry = std::min(entry, cheapest_entry(charges, operation, parent));
        }
    });
    for (auto charges = charges_.rbegin(); charges != charges_.rend(); ++charges) {
        charges->left = times;
        for (int kind = 0; kind < classes_; ++kind) {
            if (!parts_left_[kind]) continue;
            Amount& entry = charges->entries[kind];
            entry += charges->exits[kind];
            if (entry > charges->own_returns[kind])
                entry = std::min(
                    entry, std::max(charges->own_returns[kind], idle_when_alone(work_left_[kind]) + charges->saving));
            for_each_bit(parts_left_[kind], [&](int part) { charges->left[part] += entry; });
        }
    }
}

void WorkBound::raise(Need& need, const Word* child, const std::vector<int>& added, int machines) const {
    const auto closed = static_cast<Amount>(child[station_.fields().stations]);
    const auto spare_stations = static_cast<double>(std::min<Amount>(model_.max_stations, model_.count) - closed - 1);
    const Amount full = model_.rooms.capacity.back();
    for (const Charges& charges : charges_) {
        const Amount saving = charges.saving;
        for (int part = 0; part < model_.part_count; ++part) {
            Amount total = station_.load(child, part) + charges.left[part];
            for (int operation : added)
                if (model_.parts_of[operation] >> part & 1) total -= times_[part][operation];
            if (const int last = classes_ ? station_.last_class(child, part) : -1; last < 0) {
                total -= saving;
            } else {
                total += closing(charges, part, model_.return_setups ? station_.first_class(child, part) : -1, last);
            }
            const auto work = static_cast<double>(total), each = static_cast<double>(saving);
            need.raise_stations((work + each) / static_cast<double>(std::max<Amount>(1, full + saving)));
            need.raise_machines(std::max((work + each * machines) / (model_.takt + each),
                                         (work - each * spare_stations) / model_.takt));
            if (!saving) need.work = std::max(need.work, total);
        }
    }
}

// What the open station changes: its last class is entered already and is still to be left, and its first must be
// returned to. Without return setups the first is not known, and no class pays to be left.
Amount WorkBound::closing(const Charges& charges, int part, int first, int last) const {
    const auto charged = [&](int kind) { return parts_left_[kind] >> part & 1 ? charges.entries[kind] : 0; };
    const Amount exit = charges.exits[last] - charged(last);
    if (first < 0) return exit;
    const Amount back = charges.returns[first] - charges.saving;
    if (first == last) return exit + std::min(back, charges.own_returns[first] - charges.saving - charges.exits[last]);
    // A class of several operations may be entered again before the end, and then returns to itself.
    return exit + (parts_left_[first] >> part & 1 ? 0 : back);
}

}  // namespace taktline
