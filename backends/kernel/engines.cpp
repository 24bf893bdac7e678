#include "engines.hpp"

#include "core/pass.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

Beam::Factory fastest_space(const Model& model) {
    if (is_packing_line(model)) return make_packing_space;
    return make_step_space;
}

}  // namespace

std::vector<Strategy> strategies_for(const Model& model) {
    if (model.is_numbered()) return {Strategy::forward};
    return {Strategy::forward, Strategy::backward};
}

std::unique_ptr<Engine> make_engine(const Model& model, Strategy strategy, std::uint64_t seed, bool general) {
    return std::make_unique<Beam>(prepared(model, strategy == Strategy::backward),
                                  general ? make_step_space : fastest_space(model), seed);
}

}  // namespace taktline
