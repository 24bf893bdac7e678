#include "bounds/shares.hpp"

#include <cmath>

#include "bounds/simplex.hpp"

namespace taktline {

namespace {

constexpr int most_rows = 300;

std::vector<double> partition_duals(const Catalogue& catalogue, const std::vector<Amount>& amounts, double dearest) {
    const Model& model = catalogue.model;
    std::vector<Simplex::Column> columns;
    for_each(catalogue.usable.data(), catalogue.block_words, [&](int block) {
        columns.push_back({static_cast<double>(amounts[block]) / dearest, {}});
        for (int operation : model.tools[block].operations) columns.back().entries.emplace_back(operation, 1);
    });
    Simplex simplex(std::vector<double>(model.count, 1), std::vector<double>(model.count, 2));
    for (int pivot = 0; pivot < 20 * model.count; ++pivot) {
        const Simplex::Column* best = nullptr;
        double least = 0;
        for (const Simplex::Column& column : columns) {
            if (const double reduced = simplex.reduced_cost(column); reduced < least) {
                least = reduced;
                best = &column;
            }
        }
        if (!best || !simplex.enter(*best)) break;
    }
    return simplex.duals();
}

}  // namespace

std::vector<Amount> best_shares(const Catalogue& catalogue, const std::vector<Amount>& amounts) {
    const Model& model = catalogue.model;
    const Amount dearest = std::max<Amount>(1, amounts.empty() ? 0 : *std::max_element(amounts.begin(), amounts.end()));
    std::vector<Amount> shares(model.count, dearest);
    // Shares lie within twice the dearest amount either way, and all of them must add up without overflow.
    if (model.count <= most_rows && dearest < unlimited / (8 * Amount{model.count} * model.count)) {
        const std::vector<double> duals = partition_duals(catalogue, amounts, static_cast<double>(dearest));
        for (int operation = 0; operation < model.count; ++operation)
            shares[operation] =
                static_cast<Amount>(std::floor(std::fmin(std::fmax(duals[operation], -2), 2) * dearest));
        for_each(catalogue.usable.data(), catalogue.block_words, [&](int block) {
            const auto& operations = model.tools[block].operations;
            Amount excess = -amounts[block];
            for (int operation : operations) excess += shares[operation];
            for (int operation : operations)
                shares[operation] -= divide_up(excess, static_cast<Amount>(operations.size()));
        });
        return shares;
    }
    for_each(catalogue.usable.data(), catalogue.block_words, [&](int block) {
        const auto& operations = model.tools[block].operations;
        for (int operation : operations)
            shares[operation] = std::min(shares[operation], amounts[block] / static_cast<Amount>(operations.size()));
    });
    return shares;
}

void raise_shares(const Catalogue& catalogue, const std::vector<Amount>& amounts, const Word* live,
                  const std::vector<int>& order, std::vector<Amount>& shares, std::vector<Amount>& slack) {
    for_each(live, catalogue.block_words, [&](int block) {
        slack[block] = amounts[block];
        for (int operation : catalogue.model.tools[block].operations) slack[block] -= shares[operation];
    });
    for (int operation : order) {
        Amount rise = unlimited;
        const auto its_blocks = [&](auto&& visit) {
            for (int w = 0; w < catalogue.block_words; ++w)
                for_each_bit(catalogue.doing[operation][w] & live[w], [&](int bit) { visit(64 * w + bit); });
        };
        its_blocks([&](int block) { rise = std::min(rise, slack[block]); });
        if (rise == 0 || rise == unlimited) continue;
        shares[operation] += rise;
        its_blocks([&](int block) { slack[block] -= rise; });
    }
}

}  // namespace taktline
