#include "bounds/level_bound.hpp"

#include "bounds/ranking.hpp"

namespace taktline {

LevelBound::LevelBound(const Model& model, const std::vector<Measure>& measures, Word parts)
    : model_(model), measures_(measures), shares_(model.count) {
    Bits among(model.words);
    for (int operation = 0; operation < model.count; ++operation)
        if (model.parts_of[operation] & parts && has(model.everything.data(), operation))
            insert(among.data(), operation);
    tails_ = station_tails(model, measures, among.data());
    // A count that never binds makes the longest tail a bound like the others.
    measures_.push_back({std::vector<Amount>(model.count, 1), model.count});
    for (int operation : largest_first(tails_)) {
        if (has(among.data(), operation)) by_tail_.push_back(operation);
        for (Measure& measure : measures_) {
            if (!has(among.data(), operation)) measure.weights[operation] = 0;
            shares_[operation] =
                std::max(shares_[operation], static_cast<double>(measure.weights[operation]) / measure.room);
        }
    }
}

Amount LevelBound::set_parent(const Word* done) {
    stations_ = 0;
    critical_.clear();
    for (const Measure& measure : measures_) {
        Amount weight = 0;
        for (std::size_t rank = first_outside(by_tail_, done); rank < by_tail_.size(); ++rank) {
            const int operation = by_tail_[rank], level = tails_[operation];
            if (!has(done, operation)) weight += measure.weights[operation];
            if (!weight || (rank + 1 < by_tail_.size() && tails_[by_tail_[rank + 1]] == level)) continue;
            const Amount own = divide_up(weight, measure.room), stations = own + level - 1;
            if (stations > stations_) critical_.clear();
            if (stations >= stations_)
                critical_.push_back({measure.weights.data(), level, weight - (own - 1) * measure.room});
            stations_ = std::max(stations_, stations);
        }
    }
    share_ = 0;
    for_each_outside(model_.everything.data(), done, model_.words,
                     [&](int operation) { share_ += shares_[operation]; });
    return stations_;
}

Amount LevelBound::after(const std::vector<int>& station) const {
    for (const auto& [weights, level, wanted] : critical_) {
        Amount taken = 0;
        for (int operation : station) taken += tails_[operation] >= level ? weights[operation] : 0;
        if (taken < wanted) return stations_;
    }
    return std::max<Amount>(0, stations_ - 1);
}

double LevelBound::share_after(const std::vector<int>& station) const {
    double share = share_;
    for (int operation : station) share -= shares_[operation];
    return share;
}

}  // namespace taktline
