/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/ofdm.h>
#include <gnuradio/mimosm/pilot_insert.h>

namespace gr::mimosm::bindings {

namespace {

using config = mimosm_pilot_grid_config;

pilot_grid::sptr make_grid(argument pilots, argument data_mask, argument subcarrier_spacing,
                           argument symbol_time, argument subcarriers, argument span,
                           argument order)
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
    return pilot_grid::make(
        { values.data(), values.data() + values.size() },
        { mask.data(), mask.data() + mask.size() }, static_cast<int>(values.shape(1)),
        to_real("subcarrier_spacing", subcarrier_spacing), to_real("symbol_time", symbol_time),
        to_subcarriers(subcarriers), to_int("span", span), to_text("order", order));
}

preset_options to_options(const py::kwargs& given, bool has_span = true)
{
    preset_options options;
    for (const auto& [key, value] : given) {
        const auto name = key.cast<std::string>();
        if (name == "pilot_power")
            options.pilot_power = to_real("pilot_power", value);
        else if (name == "subcarrier_spacing")
            options.subcarrier_spacing = to_optional_real("subcarrier_spacing", value);
        else if (name == "symbol_time")
            options.symbol_time = to_optional_real("symbol_time", value);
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

template <typename T>
auto field(T config::*member)
{
    return [member](const pilot_grid& grid) { return grid.values().config.*member; };
}

py::array elements(const uint32_t* first, size_t count)
{
    return py::array(static_cast<py::ssize_t>(count), first).attr("astype")("int64");
}

void bind_presets(py::class_<pilot_grid, pilot_grid::sptr>& grid)
{
    grid.def_static(
            "preamble",
            [](argument n_tx, argument data_symbols, argument n_subcarriers, argument repeats,
               argument orthogonal, const py::kwargs& options) {
                return pilot_grid::preamble(
                    to_int("n_tx", n_tx), to_int("data_symbols", data_symbols),
                    to_int("n_subcarriers", n_subcarriers), to_int("repeats", repeats),
                    to_bool("orthogonal", orthogonal), to_options(options));
            },
            "n_tx"_a, "data_symbols"_a = 64, "n_subcarriers"_a = 1, "repeats"_a = 1,
            "orthogonal"_a = false,
            "n_tx * repeats pilot symbols, then data. The antennas take turns, or with orthogonal "
            "all send at once.")
        .def_static(
            "psam",
            [](argument n_tx, argument spacing, argument length, const py::kwargs& options) {
                return pilot_grid::psam(to_int("n_tx", n_tx), to_int("spacing", spacing),
                                        to_int("length", length), to_options(options, false));
            },
            "n_tx"_a, "spacing"_a = 8, "length"_a = 6,
            "One carrier: n_tx pilots in every `spacing` symbols. An estimate uses those of "
            "`length` frames.")
        .def_static(
            "comb",
            [](argument n_tx, argument n_subcarriers, argument spacing, argument symbols,
               const py::kwargs& options) {
                return pilot_grid::comb(
                    to_int("n_tx", n_tx), to_int("n_subcarriers", n_subcarriers),
                    to_int("spacing", spacing), to_int("symbols", symbols), to_options(options));
            },
            "n_tx"_a, "n_subcarriers"_a = 48, "spacing"_a = 6, "symbols"_a = 1,
            "In every symbol, antenna a has pilots on subcarriers a, a + spacing, ...")
        .def_static(
            "lte",
            [](argument n_tx, argument resource_blocks, argument cell_id,
               const py::kwargs& options) {
                return pilot_grid::lte(to_int("n_tx", n_tx),
                                       to_int("resource_blocks", resource_blocks),
                                       to_int("cell_id", cell_id), to_options(options));
            },
            "n_tx"_a = 2, "resource_blocks"_a = 1, "cell_id"_a = 0,
            "An LTE downlink subframe with its reference signals, for 1, 2 or 4 antennas.")
        .def_static(
            "wifi",
            [](argument n_tx, argument data_symbols, const py::kwargs& options) {
                return pilot_grid::wifi(to_int("n_tx", n_tx), to_int("data_symbols", data_symbols),
                                        to_options(options));
            },
            "n_tx"_a = 2, "data_symbols"_a = 20,
            "The long training and data fields of 802.11n at 20 MHz, for 1 to 4 antennas.")
        .def_static(
            "ht40",
            [](argument n_tx, argument data_symbols, const py::kwargs& options) {
                return pilot_grid::ht40(to_int("n_tx", n_tx), to_int("data_symbols", data_symbols),
                                        to_options(options));
            },
            "n_tx"_a = 2, "data_symbols"_a = 2,
            "The 108 data subcarriers of 802.11n at 40 MHz: n_tx orthogonal pilot symbols, then "
            "data, always along time first.");
}

void bind_grid(py::module_& module)
{
    py::class_<pilot_grid, pilot_grid::sptr> grid(module, "pilot_grid",
                                                  R"(Where pilots and data sit in a frame.

pilots: [symbol, subcarrier, n_tx], with zeros where none is sent.
data_mask: [symbol, subcarrier], true for data. An element with neither is silent.
subcarrier_spacing: in Hz. symbol_time: in seconds, prefix included.
subcarriers: the rising FFT bins of the columns; by default centred on bin 0.
span: the frames whose pilots serve one frame; half of them come before it.
order: 'frequency' or 'time', the axis along which the data runs first.

Every preset also takes pilot_power (1), subcarrier_spacing, symbol_time, span, order and null_dc.)");
    bind_presets(grid);
    grid.def(py::init(&make_grid), "pilots"_a, "data_mask"_a, "subcarrier_spacing"_a = 0,
             "symbol_time"_a = 1, "subcarriers"_a = py::none(), "span"_a = 1,
             "order"_a = "frequency")
        .def_property_readonly(
            "pilots",
            [](const pilot_grid& self) {
                const config& c = self.values().config;
                return py::array(std::vector{ c.symbols, c.n_subcarriers, c.n_tx }, c.pilots);
            })
        .def_property_readonly("data_mask",
                               [](const pilot_grid& self) -> py::object {
                                   const config& c = self.values().config;
                                   return py::array(std::vector{ c.symbols, c.n_subcarriers },
                                                    c.data_mask)
                                       .attr("astype")("bool");
                               })
        .def_property_readonly("n_tx", field(&config::n_tx))
        .def_property_readonly("symbols", field(&config::symbols))
        .def_property_readonly("n_subcarriers", field(&config::n_subcarriers))
        .def_property_readonly("subcarrier_spacing", field(&config::subcarrier_spacing))
        .def_property_readonly("symbol_time", field(&config::symbol_time))
        .def_property_readonly("span", field(&config::span))
        .def_property_readonly("order",
                               [](const pilot_grid& self) {
                                   return self.values().config.order == MIMOSM_TIME_FIRST
                                              ? "time"
                                              : "frequency";
                               })
        .def_property_readonly("subcarriers", &pilot_grid::subcarriers,
                               "The FFT bins, for an OFDM block.")
        .def_property_readonly("size", &pilot_grid::size, "Elements per frame.")
        .def_property_readonly("n_data", &pilot_grid::n_data)
        .def_property_readonly("n_pilots",
                               [](const pilot_grid& self) { return self.values().n_pilots; })
        .def_property_readonly(
            "data_elements",
            [](const pilot_grid& self) {
                return elements(self.values().data_elements, self.n_data());
            },
            "Their places in the frame, in the order of the data.")
        .def_property_readonly("pilot_elements",
                               [](const pilot_grid& self) {
                                   return elements(self.values().pilot_elements,
                                                   self.values().n_pilots);
                               })
        .def(
            "plot",
            [](argument self, argument path) {
                return py::module_::import("gnuradio.mimosm.grid_plot")
                    .attr("plot_grid")(self, path);
            },
            "path"_a = py::none(),
            "Draws the frame, saves it if a path is given, and returns the Figure.")
        .def("__str__", // short enough for a block in Companion
             [](const pilot_grid& self) {
                 const config& c = self.values().config;
                 return py::str("{}tx {}x{}").format(c.n_tx, c.symbols, c.n_subcarriers);
             })
        .def("__repr__", [](const pilot_grid& self) {
            const config& c = self.values().config;
            return py::
                str("<pilot_grid: n_tx={}, symbols={}, n_subcarriers={}, n_pilots={}, n_data={}>")
                    .format(c.n_tx, c.symbols, c.n_subcarriers, self.values().n_pilots,
                            self.n_data());
        });
}

std::vector<int> to_prefix(argument value)
{
    const py::array lengths = to_array("prefix", value, "iuf", "a length or a list of lengths");
    return lengths.ndim() ? to_list("prefix", value, to_int)
                          : std::vector{ to_int("prefix", lengths.attr("item")()) };
}

} // namespace

void bind_frame(py::module_& module)
{
    bind_grid(module);

    block_class<pilot_insert>(module, "pilot_insert", "tx (data) -> tx (whole frames).")
        .def(py::init([](argument grid) { return pilot_insert::make(to_grid(grid)); }), "grid"_a);

    block_class<ofdm_modulator>(module, "ofdm_modulator",
                                R"(tx (elements) -> tx (samples). Unitary OFDM with a cyclic prefix.

prefix: its length, or a list of lengths that repeats.
subcarriers: the FFT bin of each element of a symbol, or a pilot_grid; other bins stay empty.
By default all, from -fft_size/2 up.)")
        .def(py::init([](argument n_tx, argument fft_size, argument prefix, argument subcarriers) {
                 return ofdm_modulator::make(to_int("n_tx", n_tx), to_int("fft_size", fft_size),
                                             to_prefix(prefix), to_subcarriers(subcarriers));
             }),
             "n_tx"_a, "fft_size"_a, "prefix"_a, "subcarriers"_a = py::none());

    block_class<ofdm_demodulator>(module, "ofdm_demodulator",
                                  R"(rx (samples) -> rx (elements). The reverse of ofdm_modulator.

delay: the samples by which the signal is late, within the prefix. Its phase ramp is removed.
Behind a kronecker_channel, give stats.latency.)")
        .def(py::init([](argument n_rx, argument fft_size, argument prefix, argument subcarriers,
                         argument delay) {
                 return ofdm_demodulator::make(to_int("n_rx", n_rx), to_int("fft_size", fft_size),
                                               to_prefix(prefix), to_subcarriers(subcarriers),
                                               to_real("delay", delay));
             }),
             "n_rx"_a, "fft_size"_a, "prefix"_a, "subcarriers"_a = py::none(), "delay"_a = 0);
}

} // namespace gr::mimosm::bindings
