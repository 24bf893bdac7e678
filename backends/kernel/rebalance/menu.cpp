#include "rebalance/menu.hpp"

namespace taktline {

namespace {
constexpr Amount most_columns = 64;
}

Menu::Menu(const Model& model, const Slots& slots) : model_(model), slots_(slots), chain_(model.count) {
    while (slots.room >> shift_ >= most_columns) ++shift_;
}

bool Menu::list(const Word* finished, const std::vector<int>& left, int number, int slot, const double* worth) {
    items_.clear();
    absent_ = 0;
    const int next = slots_.next(slot), stations_after = slots_.most_stations - number;
    for (int operation : left) {
        Amount chain = 0;
        for (int source : model_.predecessors[operation])
            if (!has(finished, source)) chain = std::max(chain, chain_[source]);
        chain += model_.time[operation];
        const bool fits = chain <= slots_.room && slots_.admits(slot, operation) && model_.may_be_in(operation, number);
        const bool is_due = slots_.last[operation] < next || slots_.tail[operation] > stations_after;
        const bool is_home = slots_.home[operation] == slot;
        if (is_due && !fits) return false;
        chain_[operation] = fits ? chain : unlimited;
        absent_ += is_home && !fits;
        const double profit = worth[operation] - slots_.is_move(slot, operation);
        if (fits) items_.push_back({operation, model_.time[operation], profit, is_due, is_home});
    }
    items_.emplace_back();
    sum_up();
    return true;
}

void Menu::sum_up() {
    const int columns = static_cast<int>(slots_.room >> shift_) + 1;
    table_.resize(std::max(table_.size(), items_.size() * columns));
    double* row = table_.data();
    std::fill_n(row, columns, 0);
    items_.back().profits = row;
    for (std::size_t index = items_.size() - 1; index--;) {
        Item& item = items_[index];
        const Item& rest = items_[index + 1];
        item.any_due = item.is_due || rest.any_due;
        item.homes = item.is_home + rest.homes;
        item.total = item.time + rest.total;
        item.shortest = std::min(item.time, rest.shortest);
        item.home_total = item.is_home * item.time + rest.home_total;
        item.longest_home = std::max(item.is_home * item.time, rest.longest_home);
        if (const double profit = item.profit; profit > 0) {
            const double* without = row;
            const int size = static_cast<int>(item.time >> shift_);
            row += columns;
            std::copy_n(without, size, row);
            for (int room = size; room < columns; ++room)
                row[room] = std::max(without[room], without[room - size] + profit);
        }
        item.profits = row;
    }
}

}  // namespace taktline
