// The price of the stations, machines and modes that the work left needs, where their choice is a trade-off.
#pragma once

#include <optional>

#include "bounds/mode_rates.hpp"
#include "spaces/open_station.hpp"

namespace taktline {

class ModeBound {
public:
    // From the open station on. The bound is `unlimited` if the modes that are left cannot do the work.
    struct Value {
        Amount bound;
        double guide;
    };

    ModeBound(const Model& model, const Ledger& ledger);

    bool applies() const { return rates_.has_value(); }
    Amount cheapest() const { return cheapest_; }
    double usual_price() const { return rates_->usual_price(); }
    // Returns the work that it took.
    std::uint64_t set_parent(const Word* parent);
    // For a child of that parent. `work` is its `Need::work`.
    Value value(const Word* child, const std::vector<int>& added, const OpenStation& station, Amount work,
                int machines) const;

private:
    Amount station_price(int mode, int machines) const {
        return model_.prices.station + machines * (model_.prices.machine + model_.prices.modes[mode]);
    }
    void list_covers();
    Amount cover(Amount work) const;

    const Model& model_;
    const Ledger& ledger_;
    const Amount cheapest_;
    bool is_priced_ = false, has_scarce_modes_ = false, is_tuned_ = false;
    std::optional<LeadingLoad> load_;
    std::optional<ModeRates> rates_;
    // By rising capacity: the least price of stations that have so much in all, however scarce their modes.
    std::vector<std::pair<Amount, Amount>> covers_;

    std::vector<int> operations_;
    std::vector<Amount> machines_;
    double worth_ = 0, least_tick_rate_ = 0;
    Amount time_ = 0;
};

}  // namespace taktline
