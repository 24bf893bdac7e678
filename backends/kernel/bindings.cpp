// The Python module `taktline_backends.search._kernel`.
#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "engines.hpp"

namespace nb = nanobind;
using namespace taktline;

namespace {

using Amounts = std::vector<Amount>;

// Each row is the little-endian bytes of a Python int, so that a dense table crosses over in one piece.
SetTable table_from(const std::vector<nb::bytes>& rows) {
    const int count = static_cast<int>(rows.size());
    SetTable table(count, count);
    for (int row = 0; row < count; ++row) {
        const auto* bytes = reinterpret_cast<const unsigned char*>(rows[row].c_str());
        const std::size_t length = std::min<std::size_t>(rows[row].size(), 8 * words_for(count));
        for (std::size_t index = 0; index < length; ++index)
            table[row][index / 8] |= Word{bytes[index]} << index % 8 * 8;
    }
    return table;
}

void bind_parts_of_a_model(nb::module_& module) {
    nb::enum_<Tooling>(module, "Tooling")
        .value("plain", Tooling::plain)
        .value("blocks", Tooling::blocks)
        .value("equipment", Tooling::equipment);
    nb::class_<SetTable>(module, "SetTable").def(nb::new_(&table_from));
    nb::class_<Tool>(module, "Tool").def(nb::init<std::vector<int>, std::vector<Amount>>());
    nb::class_<Prices>(module, "Prices")
        .def(nb::init<Amount, Amount, Amount, Amount, Amount, Amounts, Amounts, Amounts, Amounts, Amounts>());
    nb::class_<Measure>(module, "Capacity").def(nb::init<Amounts, Amount>());
    nb::class_<Family>(module, "Family").def(nb::init<int, int, int>());
    nb::class_<Distance>(module, "Distance").def(nb::init<std::vector<int>, std::vector<int>, int>());
    nb::class_<Rooms>(module, "Rooms").def(nb::init<Amounts, Amounts>());
    nb::class_<Mode>(module, "Mode")
        .def(nb::new_([](Amounts times) {
            return Mode{std::move(times), {}};
        }))
        .def_ro("times", &Mode::times);
    nb::enum_<Stock::Of>(module, "Stocked")
        .value("stations", Stock::Of::stations)
        .value("machines", Stock::Of::machines)
        .value("tool", Stock::Of::tool)
        .value("mode", Stock::Of::mode)
        .value("set", Stock::Of::set);
    nb::class_<Stock>(module, "Stock").def(nb::init<Stock::Of, int, Amount, bool>());
    nb::class_<Cap>(module, "Cap").def(nb::init<Prices, Amount>());
    nb::class_<SetupTimes>(module, "SetupTimes")
        .def(nb::init<int, std::vector<SetupTimes::Rule>, const std::vector<SetupTimes::Row>&>());
}

void bind_model(nb::module_& module) {
    nb::class_<Model>(module, "Model")
        .def(nb::init<>())
        .def(nb::init<const Model&>())
        .def_rw("count", &Model::count)
        .def_rw("simultaneous", &Model::simultaneous)
        .def_rw("tooling", &Model::tooling)
        .def_rw("time", &Model::time)
        .def_rw("part_times", &Model::part_times)
        .def_rw("capacities", &Model::capacities)
        .def_rw("sets", &Model::sets)
        .def_rw("families", &Model::families)
        .def_rw("distances", &Model::distances)
        .def_rw("shares", &Model::shares)
        .def_rw("handling", &Model::handling)
        .def_rw("modes", &Model::modes)
        .def_rw("crew", &Model::crew)
        .def_rw("sides", &Model::sides)
        .def_rw("sides_of", &Model::sides_of)
        .def_rw("holes", &Model::holes)
        .def_rw("stocks", &Model::stocks)
        .def_rw("order", &Model::order)
        .def_rw("predecessors", &Model::predecessors)
        .def_rw("conflicts", &Model::conflicts)
        .def_rw("conflicts_are_implied", &Model::conflicts_are_implied)
        .def_rw("together", &Model::together)
        .def_rw("apart", &Model::apart)
        .def_rw("reach", &Model::reach)
        .def_rw("parts_of", &Model::parts_of)
        .def_rw("part_count", &Model::part_count)
        .def_rw("tools", &Model::tools)
        .def_rw("tool_conflicts", &Model::tool_conflicts)
        .def_rw("tools_apart", &Model::tools_apart)
        .def_rw("setup_class", &Model::setup_class)
        .def_rw("likeness", &Model::likeness)
        // Copies, so that the search never touches a Python object's reference count.
        .def("set_setups",
             [](Model& model, const SetupTimes& times) { model.setups = std::make_shared<SetupTimes>(times); })
        .def("set_return_setups",
             [](Model& model, const SetupTimes& times) { model.return_setups = std::make_shared<SetupTimes>(times); })
        .def("forget_times", &Model::forget_times)
        .def_rw("earliest", &Model::earliest)
        .def_rw("latest", &Model::latest)
        .def_rw("reference", &Model::reference)
        .def("set_rooms",
             [](Model& model, const Rooms& largest, const std::vector<Rooms>& by_mode) {
                 model.rooms = largest;
                 for (std::size_t mode = 0; mode < model.modes.size(); ++mode)
                     model.modes[mode].rooms = by_mode.at(mode);
             })
        .def_rw("tools_per_station", &Model::tools_per_station)
        .def_rw("max_stations", &Model::max_stations)
        .def_rw("max_machines", &Model::max_machines)
        .def_rw("least_stations", &Model::least_stations)
        .def_rw("least_machines", &Model::least_machines)
        .def_rw("prices", &Model::prices)
        .def_rw("caps", &Model::caps);
}

void bind_search(nb::module_& module) {
    const auto without_gil = nb::call_guard<nb::gil_scoped_release>();
    nb::class_<Step>(module, "Step")
        .def_ro("tool", &Step::tool)
        .def_ro("operations", &Step::operations)
        .def_ro("mode", &Step::mode)
        .def_ro("worker", &Step::worker)
        .def_ro("side", &Step::side);
    nb::class_<Control>(module, "Control")
        .def(nb::init<double, std::function<void(Design)>>())
        .def_prop_ro("cutoff", &Control::cutoff)
        .def("lower_cutoff", &Control::lower_cutoff)
        .def("stop", &Control::stop);
    nb::class_<Outcome>(module, "Outcome")
        .def_ro("bound", &Outcome::bound)
        .def_ro("work", &Outcome::work)
        .def_ro("out_of_memory", &Outcome::out_of_memory);
    nb::enum_<Strategy>(module, "Strategy")
        .value("forward", Strategy::forward)
        .value("backward", Strategy::backward)
        .value("cover", Strategy::cover)
        .value("ladder", Strategy::ladder);
    nb::class_<Engine>(module, "Engine").def("run", &Engine::run, without_gil);
    module.def("strategies_for", &strategies_for);
    module.def("has_own_space", &has_own_space);
    module.def("make_engine", &make_engine, without_gil);
}

}  // namespace

void bind_flow(nb::module_& module);

NB_MODULE(_kernel, module) {
    // A search that is still running when the process ends is no leak.
    nb::set_leak_warnings(false);
    module.attr("UNLIMITED") = unlimited;
    module.attr("UNABLE") = Mode::unable;
    module.attr("AS_USUAL") = Mode::as_usual;
    bind_parts_of_a_model(module);
    bind_model(module);
    bind_search(module);
    bind_flow(module);
}
