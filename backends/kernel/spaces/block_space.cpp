// Blocks in simultaneous stations. A child is a whole station of ready blocks.
#include "bounds/measures.hpp"
#include "bounds/ranking.hpp"
#include "bounds/shares.hpp"
#include "core/pass.hpp"
#include "spaces/spaces.hpp"

namespace taktline {

namespace {

constexpr Amount whole_block = 1 << 16;

// A bound on some amount of the blocks that are still to come.
struct Account {
    Account(const Catalogue& catalogue, std::vector<Amount> of_blocks)
        : amounts(std::move(of_blocks)), root_shares(best_shares(catalogue, amounts)), slack(amounts.size()) {}

    std::vector<Amount> amounts, root_shares, shares, slack;
    Amount left = 0;
};

class BlockSpace final : public Space {
public:
    explicit BlockSpace(const Model& model);

    // The finished operations; the price; the stations, which matter only under a limit; the last station's blocks.
    Layout layout() const override {
        return {model_.words, 0, 1 + limits_stations_, 1 - limits_stations_ + catalogue_.block_words};
    }
    Amount prepare(std::size_t width, Random& random, const Control& control) override;
    void expand(const Word* state, Pass& pass) override;
    Design decode(const std::vector<const Word*>& path) const override;

private:
    struct Load {
        Amount blocks = 0, price = 0, price_left = 0, blocks_left = 0;
        Word positions = ~Word{0};
        double worth = 0;
    };

    bool survey(const Word* state);
    Amount stations_for(const Word* done, Amount blocks_left) const;
    void fill(std::size_t from, const Load& load);
    void offer(const Load& load);

    const Model& model_;
    const Catalogue catalogue_;
    const bool limits_stations_;
    const Amount station_price_, places_;
    Account price_, count_;
    std::vector<int> tails_, by_tail_;
    SetTable waits_for_;
    std::vector<double> worth_;
    double tail_weight_ = 0;

    // The expansion under way.
    Pass* pass_ = nullptr;
    const Word* parent_ = nullptr;
    Bits child_, live_;
    std::vector<int> left_, ready_;
    std::size_t first_by_tail_ = 0;
    Amount least_stations_ = 0;
    double worth_left_ = 0;
    std::int64_t budget_ = 0;
};

BlockSpace::BlockSpace(const Model& model)
    : model_(model),
      catalogue_(model),
      limits_stations_(model.max_stations < model.count),
      station_price_(model.prices.station + model.prices.machine),
      places_(std::min<Amount>(model.tools_per_station, model.count)),
      price_(catalogue_, model.prices.tools),
      count_(catalogue_, std::vector<Amount>(model.tools.size(), whole_block)),
      tails_(station_tails(model, station_measures(model), model.everything.data())),
      waits_for_(catalogue_.blocks, model.count),
      child_(model.words + 2 + catalogue_.block_words) {
    for (int block = 0; block < catalogue_.blocks; ++block)
        for (int operation : model.tools[block].operations)
            unite(waits_for_[block], model.before[operation], model.words);
    by_tail_ = largest_first(tails_);
}

Amount BlockSpace::prepare(std::size_t, Random& random, const Control&) {
    const double urgency = 0.2 + random_share(random), longest = tails_[by_tail_[0]];
    tail_weight_ = 0.3 + 0.6 * random_share(random);
    worth_.resize(model_.count);
    for (int operation = 0; operation < model_.count; ++operation)
        worth_[operation] =
            urgency * std::max<Amount>(1, station_price_) * (tails_[operation] + 0.3 * longest) / model_.count;
    const Bits root(child_.size());
    if (!survey(root.data())) return unlimited;
    const Amount stations = std::max(least_stations_, model_.least_stations);
    return stations > model_.max_stations ? unlimited : station_price_ * stations + std::max<Amount>(0, price_.left);
}

// False if some operation has no block left.
bool BlockSpace::survey(const Word* state) {
    live_ = catalogue_.usable;
    for_each(state, model_.words,
             [&](int operation) { subtract(live_.data(), catalogue_.doing[operation], catalogue_.block_words); });
    left_.clear();
    worth_left_ = 0;
    first_by_tail_ = first_outside(by_tail_, state);
    for (std::size_t rank = first_by_tail_; rank < by_tail_.size(); ++rank) {
        const int operation = by_tail_[rank];
        if (has(state, operation)) continue;
        if (!intersects(catalogue_.doing[operation], live_.data(), catalogue_.block_words)) return false;
        left_.push_back(operation);
        worth_left_ += worth_[operation];
    }
    for (Account* account : {&price_, &count_}) {
        account->shares = account->root_shares;
        raise_shares(catalogue_, account->amounts, live_.data(), left_, account->shares, account->slack);
        account->left = 0;
        for (int operation : left_) account->left += account->shares[operation];
    }
    least_stations_ = stations_for(state, count_.left);
    return true;
}

Amount BlockSpace::stations_for(const Word* done, Amount blocks_left) const {
    const std::size_t first = first_outside(by_tail_, done, first_by_tail_);
    return first == by_tail_.size()
               ? 0
               : std::max<Amount>(tails_[by_tail_[first]], divide_up(blocks_left, whole_block * places_));
}

void BlockSpace::expand(const Word* state, Pass& pass) {
    pass_ = &pass;
    parent_ = state;
    pass.spend(2 * catalogue_.blocks);
    if (!survey(state)) return;
    ready_.clear();
    for_each(live_.data(), catalogue_.block_words, [&](int block) {
        if (is_subset(waits_for_[block], state, model_.words)) ready_.push_back(block);
    });
    std::sort(ready_.begin(), ready_.end(),
              [&](int a, int b) { return std::make_pair(price_.slack[a], a) < std::make_pair(price_.slack[b], b); });
    std::fill(std::copy_n(state, model_.words, child_.begin()), child_.end(), 0);
    const auto granted = budget_ = static_cast<std::int64_t>(model_.count + 20'000 + 100 * pass.width());
    fill(0, {0, static_cast<Amount>(state[model_.words]) + station_price_, price_.left, count_.left, ~Word{0}, 0});
    if (budget_ < 0) pass.cut(0);
    pass.spend((granted - budget_) * (3 + ready_.size() / 8));
}

void BlockSpace::fill(std::size_t from, const Load& load) {
    Word* chosen = child_.data() + model_.words + 2;
    for (std::size_t rank = from; rank < ready_.size(); ++rank) {
        const int block = ready_[rank];
        if (intersects(catalogue_.conflicts[block], chosen, catalogue_.block_words)) continue;
        const Amount price = price_.amounts[block];
        Load grown{load.blocks + 1,
                   load.price + price,
                   load.price_left - price + price_.slack[block],
                   load.blocks_left - whole_block + count_.slack[block],
                   load.positions,
                   load.worth};
        // The blocks come in order of slack, so no later one does better.
        if (grown.price + grown.price_left + station_price_ * (least_stations_ - 1) >= pass_->cutoff() || --budget_ < 0)
            return;
        for (int operation : model_.tools[block].operations) {
            grown.positions &= model_.reach[operation];
            grown.worth += worth_[operation];
        }
        if (!grown.positions) continue;
        insert(chosen, block);
        unite(child_.data(), catalogue_.operations[block], model_.words);
        offer(grown);
        if (grown.blocks < places_) fill(rank + 1, grown);
        subtract(child_.data(), catalogue_.operations[block], model_.words);
        erase(chosen, block);
    }
}

void BlockSpace::offer(const Load& load) {
    Word* child = child_.data();
    const auto stations = static_cast<Amount>(parent_[model_.words + 1]) + 1;
    const Amount needed = stations_for(child, load.blocks_left),
                 more = std::max(needed, model_.least_stations - stations);
    const Amount bound = load.price + std::max<Amount>(0, load.price_left) + station_price_ * more;
    if (stations + more > model_.max_stations || bound >= pass_->cutoff()) return;
    for (const auto& group : model_.together)
        for (int member : group)
            if (has(child, member) != has(child, group.front())) return;
    child[model_.words] = load.price;
    child[model_.words + 1] = stations;
    if (!needed) return pass_->finish(child, load.price);
    const double by_count = static_cast<double>(load.blocks_left) / static_cast<double>(whole_block * places_);
    const double by_tail = tails_[by_tail_[first_outside(by_tail_, child, first_by_tail_)]];
    const double guide = static_cast<double>(load.price + load.price_left) + worth_left_ - load.worth +
                         static_cast<double>(station_price_) * (tail_weight_ * by_tail + (1 - tail_weight_) * by_count);
    if (pass_->wants(bound, guide)) pass_->add(child, bound, guide);
}

Design BlockSpace::decode(const std::vector<const Word*>& path) const {
    Design design(path.size() - 1);
    for (std::size_t index = 1; index < path.size(); ++index)
        for_each(path[index] + model_.words + 2, catalogue_.block_words, [&](int block) {
            design[index - 1].push_back({block, model_.tools[block].operations});
        });
    return design;
}

}  // namespace

std::unique_ptr<Space> make_block_space(const Model& model) {
    return std::make_unique<BlockSpace>(model);
}

}  // namespace taktline
