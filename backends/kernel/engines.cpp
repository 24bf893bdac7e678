#include "engines.hpp"

#include "core/pass.hpp"
#include "cover/catalogue.hpp"
#include "cover/cover_search.hpp"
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

}  // namespace

std::vector<Strategy> strategies_for(const Model& model) {
    if (model.is_numbered()) return {Strategy::forward};
    if (suits_cover_search(model)) return {Strategy::forward, Strategy::backward, Strategy::cover};
    if (suits_ladder(model)) return {Strategy::ladder, Strategy::forward, Strategy::backward};
    return {Strategy::forward, Strategy::backward};
}

bool has_own_space(const Model& model) {
    return fastest_space(model) != make_step_space;
}

std::unique_ptr<Engine> make_engine(const Model& model, Strategy strategy, std::uint64_t seed, bool general) {
    if (strategy == Strategy::cover && suits_cover_search(model)) return make_cover_search(prepared(model, false));
    if (strategy == Strategy::ladder && suits_ladder(model)) return make_ladder(model, seed);
    return std::make_unique<Beam>(prepared(model, strategy == Strategy::backward),
                                  general ? make_step_space : fastest_space(model), seed);
}

}  // namespace taktline
