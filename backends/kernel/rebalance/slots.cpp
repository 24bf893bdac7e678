#include "rebalance/slots.hpp"

#include <numeric>

namespace taktline {

namespace {

// Stations added at the end have slots of their own up to here, so that the bound sees their order.
constexpr int separate_new_stations = 4;

int longest_line(const Model& model) {
    return static_cast<int>(std::min<Amount>({model.max_stations, model.max_machines, model.count}));
}

std::vector<int> old_stations(const Model& model) {
    std::vector<int> numbers = model.reference;
    numbers.push_back(0);
    std::sort(numbers.begin(), numbers.end());
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    numbers.erase(numbers.begin());
    return numbers;
}

int stations_for(const Model& model, Amount work) {
    const Amount stations = divide_up(work, std::max<Amount>(1, model.rooms.capacity.front()));
    return static_cast<int>(std::clamp<Amount>(stations, 1, model.count + 1));
}

std::vector<int> stations_with(const Model& model, const SetTable& others) {
    std::vector<int> stations;
    for (int operation = 0; operation < model.count; ++operation) {
        Amount work = model.time[operation];
        for_each(others[operation], model.words, [&](int other) { work += model.time[other]; });
        stations.push_back(stations_for(model, work));
    }
    return stations;
}

}  // namespace

int Slots::count_for(const Model& model) {
    const std::vector<int> old = old_stations(model);
    if (!model.has(with::moves)) return 2 * static_cast<int>(old.size()) + 1;
    if (model.is_full_length) return longest_line(model) + 1;
    return std::min(longest_line(model), (old.empty() ? 0 : old.back()) + separate_new_stations) + 1;
}

Slots::Slots(const Model& model)
    : is_numbered(model.has(with::moves)),
      count(count_for(model)),
      room(model.rooms.capacity.front()),
      station_price(model.prices.station + model.prices.machine),
      move_price(model.prices.move + model.prices.reassignment),
      tail(stations_with(model, model.after)),
      model_(model),
      head_(stations_with(model, model.before)) {
    const std::vector<int> old = old_stations(model);
    for (int number : model.reference) {
        const bool is_lost = is_numbered && number >= count;
        const int rank = static_cast<int>(std::lower_bound(old.begin(), old.end(), number) - old.begin());
        home.push_back(!number || is_lost ? no_home : is_numbered ? number - 1 : 2 * rank + 1);
        lost += is_lost;
    }
    anchor = home;
    std::vector<int> place(model.count);
    double work = 1, squares = 1;
    for (int operation : order = model.order) {
        for (int source : model.predecessors[operation]) place[operation] = std::max(place[operation], place[source]);
        if (home[operation] == no_home) anchor[operation] = place[operation];
        place[operation] = std::max(place[operation], home[operation]);
        const auto time = static_cast<double>(model.time[operation]);
        work += time;
        squares += time * time;
    }
    usual_time = squares / work;
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return place[a] < place[b]; });
    const int by_work = stations_for(model, std::accumulate(model.time.begin(), model.time.end(), Amount{0}));
    least_stations = static_cast<int>(std::clamp<Amount>(model.least_stations, by_work, model.count + 1));
}

bool Slots::narrow(Amount cutoff) {
    const Amount spare = cutoff - 1 - price(least_stations, 0);
    if (spare < 0) return false;
    most_moves = static_cast<int>(std::min<Amount>(model_.count, spare / move_price));
    // A station that is not an old one holds an operation that is moved or has no home.
    const Amount homeless = std::count(home.begin(), home.end(), no_home);
    Amount most = std::min<Amount>(longest_line(model_), (is_numbered ? count : count / 2) + most_moves + homeless);
    if (station_price) most = std::min(most, least_stations + spare / station_price);
    for (const Cap& cap : model_.caps)
        if (const Amount each = cap.prices.station + cap.prices.machine) most = std::min(most, cap.most / each);
    if (model_.is_full_length) most = model_.max_stations;
    most_stations = static_cast<int>(most);

    first.clear();
    last.clear();
    for (int operation = 0; operation < model_.count; ++operation) {
        int earliest = head_[operation], latest = most_stations + 1 - tail[operation];
        if (model_.has(with::domains)) {
            earliest = std::max(earliest, model_.earliest[operation]);
            latest = std::min(latest, model_.latest[operation]);
        }
        first.push_back(reach(model_.before[operation], operation, -1));
        last.push_back(reach(model_.after[operation], operation, 1));
        if (is_numbered) first.back() = std::max(first.back(), std::min(earliest, count) - 1);
        if (is_numbered) last.back() = std::min(last.back(), latest - 1);
        if (earliest > latest || first.back() > last.back() || model_.time[operation] > room) return false;
    }
    return least_stations <= most_stations;
}

// The farthest slot that an operation can go to before it has dragged too many out of their homes.
int Slots::reach(const Word* dragged, int operation, int direction) const {
    std::vector<int> residents(count);
    const auto note = [&](int other) {
        if (home[other] != no_home) ++residents[home[other]];
    };
    note(operation);
    for_each(dragged, model_.words, note);
    int slot = direction > 0 ? 0 : count - 1;
    for (int moves = 0; slot != (direction > 0 ? count - 1 : 0); slot += direction)
        if ((moves += residents[slot]) > most_moves) break;
    return slot;
}

}  // namespace taktline
