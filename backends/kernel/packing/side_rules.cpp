#include "packing/side_rules.hpp"

#include "spaces/ledger.hpp"

namespace taktline {

SideRules::SideRules(const Model& model, const LeadingLoad& load)
    : model_(model),
      load_(load),
      is_simple_(model.count),
      is_bound_(model.count),
      is_paid_(paid_sets(model)),
      has_conflicts_(model.count),
      apart_of_(sets_of_each(model.apart, model.count)),
      family_of_(family_of_each_set(model)),
      type_times_(model.has(with::parts | with::mean) ? model.mode_count() * model.part_count : 0),
      members_of_set_(model.sets.size()),
      sets_of_family_(model.families.size()),
      held_(model.words),
      touched_(words_for(static_cast<int>(model.sets.size()))) {
    for (int operation : bound_to_others(model)) is_bound_[operation] = true;
    Word anywhere = 0;
    for (Word positions : model.reach) anywhere |= positions;
    for (int operation = 0; operation < model.count; ++operation) {
        has_conflicts_[operation] = model.has(with::conflicts) && !is_empty(model.conflicts[operation], model.words);
        is_simple_[operation] = !model.has(with::capacities | with::parts | with::mean) && !is_bound_[operation] &&
                                !has_conflicts_[operation] && apart_of_[operation].empty() &&
                                model.sets_of[operation].empty() && model.reach[operation] == anywhere;
    }
}

bool SideRules::is_free(int operation) const {
    const auto& sets = model_.sets_of[operation];
    return !is_bound_[operation] &&
           std::none_of(sets.begin(), sets.end(), [&](int set) { return is_paid_[set] && !members_of_set_[set]; });
}

void SideRules::begin(int mode, int machines) {
    const Rooms& rooms = model_.rooms_of(mode_ = mode);
    mean_room_ = rooms.mean.empty() ? 0 : rooms.mean[machines - 1];
    levels_.assign(1, {~Word{0}, 0, 0});
    sums_.clear();
    for (const Measure& capacity : model_.capacities) sums_.push_back({capacity.weights.data(), capacity.room});
    for (int part = 0; part < (type_times_.empty() ? 0 : model_.part_count); ++part) {
        if (part == load_.part) continue;
        std::vector<Amount>& times = type_times_[mode * model_.part_count + part];
        for (int operation = static_cast<int>(times.size()); operation < model_.count; ++operation)
            times.push_back(model_.parts_of[operation] >> part & 1 ? model_.time_of(operation, part, mode) : 0);
        sums_.push_back({times.data(), rooms.capacity[machines - 1]});
    }
}

Amount SideRules::mean_with(int operation) const {
    Amount mean = levels_.back().mean + load_.weights[mode_][operation];
    for_each_bit(model_.parts_of[operation] & ~levels_.back().parts,
                 [&](int part) { mean += model_.shares[part] * model_.handling; });
    return mean;
}

bool SideRules::fits(int operation) const {
    if (!(levels_.back().positions & model_.reach[operation])) return false;
    for (int set : model_.sets_of[operation])
        if (const int family = family_of_[set];
            family >= 0 && !members_of_set_[set] && sets_of_family_[family] == model_.families[family].most)
            return false;
    for (const Sum& sum : sums_)
        if (sum.weights[operation] > sum.room) return false;
    if (has_conflicts_[operation] && intersects(model_.conflicts[operation], held_.data(), model_.words)) return false;
    for (int rule : apart_of_[operation])
        if (std::all_of(model_.apart[rule].begin(), model_.apart[rule].end(),
                        [&](int member) { return member == operation || has(held_.data(), member); }))
            return false;
    return load_.part >= 0 || mean_with(operation) <= mean_room_;
}

Amount SideRules::push(int operation) {
    const Level& last = levels_.back();
    levels_.push_back({last.positions & model_.reach[operation], last.parts | model_.parts_of[operation],
                       load_.part < 0 ? mean_with(operation) : 0});
    insert(held_.data(), operation);
    for (Sum& sum : sums_) sum.room -= sum.weights[operation];
    Amount price = 0;
    for (int set : model_.sets_of[operation]) {
        if (members_of_set_[set]++) continue;
        insert(touched_.data(), set);
        price += model_.prices.sets[set];
        if (family_of_[set] >= 0) ++sets_of_family_[family_of_[set]];
    }
    return price;
}

void SideRules::pop(int operation) {
    levels_.pop_back();
    erase(held_.data(), operation);
    for (Sum& sum : sums_) sum.room += sum.weights[operation];
    for (int set : model_.sets_of[operation]) {
        if (--members_of_set_[set]) continue;
        erase(touched_.data(), set);
        if (family_of_[set] >= 0) --sets_of_family_[family_of_[set]];
    }
}

}  // namespace taktline
