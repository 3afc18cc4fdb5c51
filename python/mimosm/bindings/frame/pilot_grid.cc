/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm::bindings {

pilot_grid::sptr make_grid(argument pilots, argument data_mask, double subcarrier_spacing,
                           double symbol_time, const std::vector<int>& subcarriers, int span,
                           const std::string& order)
{
    const char* expected = "an array [symbol, subcarrier, n_tx]";
    const dense_array<std::complex<double>> values(to_array("pilots", pilots, "biufc", expected));
    if (values.ndim() != 3 || values.size() == 0)
        throw py::value_error(std::string("pilots must be ") + expected + ", not of the shape " +
                              shape_text(values));
    const py::array given =
        to_array("data_mask", data_mask, "biuf", "an array [symbol, subcarrier]");
    if (given.ndim() != 2 || given.shape(0) != values.shape(0) || given.shape(1) != values.shape(1))
        throw py::value_error("data_mask must have the first two axes of pilots " +
                              shape_text(values) + ", not the shape " + shape_text(given));
    if (!holds_bits(given))
        refuse("data_mask", "all True and False, or 1 and 0", data_mask);
    const dense_array<uint8_t> mask(given);
    return pilot_grid::make({ values.data(), values.data() + values.size() },
                            { mask.data(), mask.data() + mask.size() },
                            static_cast<int>(values.shape(1)), subcarrier_spacing, symbol_time,
                            subcarriers, span, order);
}

preset_options to_options(const py::dict& given, bool has_span)
{
    preset_options options;
    for (const auto& [key, value] : given) {
        const auto name = key.cast<std::string>();
        if (name == "pilot_power")
            options.pilot_power = to_real("pilot_power", value);
        else if (name == "subcarrier_spacing")
            options.subcarrier_spacing = to_optional("subcarrier_spacing", value, to_real);
        else if (name == "symbol_time")
            options.symbol_time = to_optional("symbol_time", value, to_real);
        else if (name == "span" && has_span)
            options.span = to_int("span", value);
        else if (name == "order")
            options.order = to_text("order", value);
        else if (name == "null_dc")
            options.null_dc = to_bool("null_dc", value);
        else
            throw py::value_error(name +
                                  " is no parameter of this preset. Beside its own it takes "
                                  "pilot_power, subcarrier_spacing, symbol_time, order" +
                                  (has_span ? ", span" : "") + " and null_dc");
    }
    return options;
}

py::array pilots(const pilot_grid& grid)
{
    const auto& config = grid.values().config;
    return to_numpy(config.pilots, config.symbols, config.n_subcarriers, config.n_tx);
}

py::array data_mask(const pilot_grid& grid)
{
    const auto& config = grid.values().config;
    return to_numpy(config.data_mask, config.symbols, config.n_subcarriers).attr("astype")("bool");
}

const char* order(const pilot_grid& grid)
{
    return grid.values().config.order == MIMOSM_TIME_FIRST ? "time" : "frequency";
}

py::array elements(const uint32_t* first, size_t count)
{
    return to_numpy(first, count).attr("astype")("int64");
}

py::object plot(argument grid, argument path)
{
    return py::module_::import("gnuradio.mimosm.grid_plot").attr("plot_grid")(grid, path);
}

/* Short enough for a block in Companion. */
py::str caption(const pilot_grid& grid)
{
    const auto& config = grid.values().config;
    return py::str("{}tx {}x{}").format(config.n_tx, config.symbols, config.n_subcarriers);
}

py::str describe(const pilot_grid& grid)
{
    const auto& config = grid.values().config;
    return py::str("<pilot_grid: n_tx={}, symbols={}, n_subcarriers={}, n_pilots={}, n_data={}>")
        .format(config.n_tx, config.symbols, config.n_subcarriers, grid.values().n_pilots,
                grid.n_data());
}

} // namespace gr::mimosm::bindings
