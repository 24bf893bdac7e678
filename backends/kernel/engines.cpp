#include "engines.hpp"

#include "core/pass.hpp"
#include "cover/catalogue.hpp"
#include "cover/cover_search.hpp"
#include "rebalance/rebalancer.hpp"
#include "spaces/ladder.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

Beam::Factory fastest_space(const Model& model) {
    if (is_packing_line(model)) return make_packing_space;
    if (is_wave_line(model)) return make_wave_space;
    if (is_block_line(model)) return make_block_space;
    if (is_unit_line(model)) return make_unit_space;
    return make_step_space;
}

Model with_features(Model model) {
    model.features = features_of(model);
    return model;
}

// A beam, followed by a careful one whenever it is in doubt.
class CheckedBeam final : public Engine {
public:
    CheckedBeam(const Model& model, bool reversed, bool general, std::uint64_t seed)
        : beam_(prepared(model, reversed), general ? make_step_space : fastest_space(model), seed), seed_(seed) {}

    Outcome run(std::size_t width, std::size_t memory_bytes, Control& control) override {
        const Outcome hasty = beam_.run(width, memory_bytes, control);
        if (!hasty.is_in_doubt || hasty.bound >= control.cutoff()) return hasty;
        if (!careful_) {
            Model model = beam_.model();
            model.is_careful = true;
            careful_ = std::make_unique<Beam>(std::move(model), make_step_space, seed_);
        }
        const Outcome careful = careful_->run(width, memory_bytes, control);
        return {std::max(hasty.bound, careful.bound), hasty.work + careful.work, careful.out_of_memory};
    }

private:
    Beam beam_;
    std::unique_ptr<Beam> careful_;
    std::uint64_t seed_;
};

// Searches a numbered line from its end, for one number of stations after another.
class Mirror final : public Engine {
public:
    Mirror(Model model, bool general, std::uint64_t seed) : model_(std::move(model)), general_(general), seed_(seed) {
        most_ = std::min<Amount>({model_.max_stations, model_.max_machines, model_.count});
        model_.is_full_length = true;
        model_.max_stations = model_.least_stations = std::max<Amount>(1, model_.least_stations);
    }

    Outcome run(std::size_t width, std::size_t memory_bytes, Control& control) override {
        const bool may_be_free = std::any_of(model_.stocks.begin(), model_.stocks.end(),
                                             [](const Stock& stock) { return !stock.is_scarce; });
        const Amount station = may_be_free ? 0 : model_.prices.station + model_.prices.machine;
        std::uint64_t work = 0;
        for (; model_.max_stations <= most_ && station * model_.max_stations < control.cutoff(); lengthen()) {
            if (!beam_) beam_ = std::make_unique<CheckedBeam>(model_, true, general_, seed_);
            const Outcome outcome = beam_->run(width, memory_bytes, control);
            work += outcome.work;
            if (const Amount cutoff = control.cutoff(); outcome.bound >= cutoff) {
                shorter_ = std::min(shorter_, cutoff);
                continue;
            }
            const Amount longer = model_.max_stations < most_ ? station * (model_.max_stations + 1) : unlimited;
            return {std::min({shorter_, outcome.bound, longer}), work, outcome.out_of_memory};
        }
        return {std::min(shorter_, control.cutoff()), work};
    }

private:
    void lengthen() {
        beam_.reset();
        model_.least_stations = ++model_.max_stations;
    }

    Model model_;
    bool general_;
    std::uint64_t seed_;
    Amount most_;
    Amount shorter_ = unlimited;  // no design of a length that is done with is priced below this
    std::unique_ptr<Engine> beam_;
};

bool is_reversible(const Model& model) {
    const bool returns_in_a_crew = model.has(with::crews) && model.return_setups;
    return !returns_in_a_crew && !(model.has(with::moves) && model.has(with::matching));
}

}  // namespace

std::vector<Strategy> strategies_for(const Model& plain) {
    const Model model = with_features(plain);
    if (!is_reversible(model)) return {Strategy::forward};
    if (suits_cover_search(model)) return {Strategy::forward, Strategy::backward, Strategy::cover};
    if (suits_ladder(model)) return {Strategy::ladder, Strategy::forward, Strategy::backward};
    return {Strategy::forward, Strategy::backward};
}

bool has_own_space(const Model& model) {
    const Model line = with_features(model);
    return is_rebalancing_line(line) || fastest_space(line) != make_step_space;
}

std::unique_ptr<Engine> make_engine(const Model& plain, Strategy strategy, std::uint64_t seed, bool general) {
    const Model model = with_features(plain);
    if (strategy == Strategy::cover && suits_cover_search(model)) return make_cover_search(prepared(model, false));
    if (strategy == Strategy::ladder && suits_ladder(model)) return make_ladder(model, seed);
    if (!general && is_rebalancing_line(model)) return make_rebalancer(model, strategy == Strategy::backward, seed);
    const bool reversed = strategy == Strategy::backward && is_reversible(model);
    if (reversed && model.is_numbered()) return std::make_unique<Mirror>(model, general, seed);
    return std::make_unique<CheckedBeam>(model, reversed, general, seed);
}

}  // namespace taktline
