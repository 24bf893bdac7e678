#include "rebalance/best_load.hpp"

namespace taktline {

BestLoad::BestLoad(const Model& model)
    : model_(model),
      held_(model.count + 2, model.count),
      earlier_(model.count + 2, model.count),
      later_(model.count + 2, model.count),
      rank_(model.count) {}

double BestLoad::solve(const std::vector<double>& profits, int most_steps, std::vector<int>& load) {
    profits_ = profits.data();
    items_.clear();
    for (int operation = 0; operation < model_.count; ++operation) {
        const Amount time = model_.time[operation];
        const double profit = profits[operation];
        if (profit > 0)
            items_.push_back({time ? profit / static_cast<double>(time) : -barred, profit, time, operation});
    }
    std::sort(items_.begin(), items_.end(), [](const Item& a, const Item& b) {
        return a.rate != b.rate ? a.rate > b.rate : a.operation < b.operation;
    });
    std::fill(rank_.begin(), rank_.end(), items_.size());
    for (std::size_t index = 0; index < items_.size(); ++index) rank_[items_[index].operation] = index;
    work_ += model_.count + 8 * items_.size();

    best_ = left_out_ = 0;
    for (int operation : load) best_ += profits[operation];
    if (best_ <= 0) best_ = 0, load.clear();
    best_load_ = &load;
    steps_left_ = most_steps;
    branch(0, model_.rooms.capacity.front(), 0, 0);
    work_ += 12 * static_cast<std::uint64_t>(most_steps - steps_left_);
    return std::max(best_, left_out_);
}

// Dantzig's bound, over the items that fit alone.
double BestLoad::ceiling(std::size_t from, Amount room, int depth) const {
    double profit = 0;
    Amount left = room;
    for (; from < items_.size(); ++from) {
        const Item& item = items_[from];
        if (item.time > room || !is_open(item.operation, depth)) continue;
        if (item.time > left) return profit + item.rate * static_cast<double>(left);
        left -= item.time;
        profit += item.profit;
    }
    return profit;
}

void BestLoad::branch(std::size_t from, Amount room, double profit, int depth) {
    if (profit > best_) {
        best_ = profit;
        best_load_->clear();
        for_each(held_[depth], model_.words, [&](int operation) { best_load_->push_back(operation); });
    }
    for (std::size_t index = from; index < items_.size(); ++index) {
        const int operation = items_[index].operation;
        if (items_[index].time > room || !is_open(operation, depth)) continue;
        const double most = profit + ceiling(index, room, depth);
        if (most <= best_) return;
        if (steps_left_ <= 0) {
            left_out_ = std::max(left_out_, most);
            return;
        }
        --steps_left_;
        Amount left = room;
        double gained = profit;
        bool is_new = true;  // no item that was passed over comes back in between
        for (int w = 0; w < model_.words && left >= 0 && is_new; ++w) {
            const Word own = w == operation / 64 ? Word{1} << operation % 64 : 0;
            const Word earlier = earlier_[depth + 1][w] = earlier_[depth][w] | model_.before[operation][w] | own;
            const Word later = later_[depth + 1][w] = later_[depth][w] | model_.after[operation][w] | own;
            held_[depth + 1][w] = earlier & later;
            for (Word added = earlier & later & ~held_[depth][w]; added && left >= 0; added &= added - 1) {
                const int other = w * 64 + lowest_bit(added);
                left -= model_.time[other];
                gained += profits_[other];
                is_new &= rank_[other] >= index;
            }
        }
        if (left >= 0 && is_new) branch(index + 1, left, gained, depth + 1);
    }
}

}  // namespace taktline
