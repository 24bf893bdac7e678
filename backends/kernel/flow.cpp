// Parts passing through stations and buffers. taktline/simulation/flow.py explains the recursion and has its twin.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <queue>
#include <stdexcept>
#include <vector>

namespace nb = nanobind;

namespace {

using Times = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Tally = std::array<double, 5>;

struct Part {
    double finish;
    std::int64_t number;
    std::size_t row;

    bool operator>(const Part& other) const {
        return finish != other.finish ? finish > other.finish : number > other.number;
    }
};

struct Station {
    std::priority_queue<Part, std::vector<Part>, std::greater<>> held;
    // A ring of its latest departures, one more than the places before it.
    std::vector<double> departures;
    std::size_t oldest = 0;
    double clock = 0, busy = 0, blocked = 0, starved = 0, queued = 0;
};

class Flow {
public:
    Flow(const std::vector<std::size_t>& machines, const std::vector<std::size_t>& places)
        : stations_(machines.size()) {
        if (places.size() + 1 != machines.size()) throw std::invalid_argument("a buffer lies between two stations");
        for (std::size_t index = 0; index < stations_.size(); ++index) {
            stations_[index].departures.resize(index == 0 ? 1 : places[index - 1] + 1);
            for (std::size_t machine = 1; machine < machines[index]; ++machine)
                stations_[index].held.push({0, 0, free_row_++});
        }
        rows_.resize((free_row_ + 1) * stations_.size());
    }

    void feed(const Times& times) {
        const std::size_t count = stations_.size();
        if (times.shape(1) != count) throw std::invalid_argument("a part needs one time for each station");
        for (std::size_t index = 0; index < times.shape(0); ++index) {
            std::copy_n(times.data() + index * count, count, rows_.data() + free_row_ * count);
            free_row_ = round({0, ++entered_, free_row_}).row;
        }
    }

    std::vector<Tally> tallies() const {
        std::vector<Tally> all;
        for (const Station& at : stations_) all.push_back({at.clock, at.busy, at.blocked, at.starved, at.queued});
        return all;
    }

private:
    // Returns the part that leaves the line.
    Part round(Part part) {
        const std::size_t count = stations_.size();
        double arrival = stations_[0].clock;
        for (std::size_t index = 0; index < count; ++index) {
            Station& at = stations_[index];
            const double start = std::max(arrival, at.clock), time = rows_[part.row * count + index];
            at.starved += start - at.clock;
            at.queued += start - arrival;
            at.busy += time;
            part.finish = start + time;
            if (!at.held.empty() && part > at.held.top()) {
                at.held.push(part);
                part = at.held.top();
                at.held.pop();
            }
            const Station* next = index + 1 < count ? &at + 1 : nullptr;
            arrival = next ? std::max(part.finish, next->departures[next->oldest]) : part.finish;
            at.blocked += arrival - part.finish;
            at.clock = at.departures[at.oldest] = arrival;
            if (++at.oldest == at.departures.size()) at.oldest = 0;
        }
        return part;
    }

    std::vector<Station> stations_;
    // The times of the parts that stations hold, which outlive the array that brought them.
    std::vector<double> rows_;
    std::size_t free_row_ = 0;
    std::int64_t entered_ = 0;
};

}  // namespace

void bind_flow(nb::module_& module) {
    nb::class_<Flow>(module, "Flow")
        .def(nb::init<const std::vector<std::size_t>&, const std::vector<std::size_t>&>())
        .def("feed", &Flow::feed, nb::call_guard<nb::gil_scoped_release>())
        .def("tallies", &Flow::tallies);
}
