/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include "core_call.h"

namespace gr::mimosm::bindings {

namespace {

using values = mimosm_burst_format_values;
using complex_list = std::vector<std::complex<double>>;

/* None is empty. A `count` of 0 takes any. */
complex_list to_values(const char* name, argument value, size_t count)
{
    if (value.is_none())
        return {};
    const std::string expected =
        "a list of " + (count ? std::to_string(count) + " " : "") + "numbers";
    const dense_array<std::complex<double>> array(to_array(name, value, "iufc", expected));
    if (array.ndim() != 1 || !array.size() || (count && static_cast<size_t>(array.size()) != count))
        refuse(name, expected, value);
    return { array.data(), array.data() + array.size() };
}

const std::complex<double>* or_null(const complex_list& list)
{
    return list.empty() ? nullptr : list.data();
}

burst_format::sptr ofdm(argument n_tx, argument data_symbols, argument fft_size, argument prefix,
                        argument header_symbols, argument subcarriers, argument pilots,
                        argument pilot_values, argument training, argument guard, argument repeats,
                        argument in_turn)
{
    const int size = to_int("fft_size", fft_size), cyclic = to_int("prefix", prefix);
    const auto bins = subcarriers.is_none() ? burst_format::usual_subcarriers(size)
                                            : to_list("subcarriers", subcarriers, to_int);
    const auto tones =
        pilots.is_none() ? burst_format::usual_pilots(bins) : to_list("pilots", pilots, to_int);
    const auto on_tones = to_values("pilot_values", pilot_values, tones.size()),
               sequence = to_values("training", training, bins.size());
    const auto data = static_cast<int>(std::max(bins.size(), tones.size() + 1) - tones.size());
    return burst_format::make(mimosm_ofdm_burst{
        to_int("n_tx", n_tx), size, cyclic,
        header_symbols.is_none() ? (139 + data) / data : to_int("header_symbols", header_symbols),
        to_int("data_symbols", data_symbols), bins.data(), bins.size(), tones.data(), tones.size(),
        or_null(on_tones), or_null(sequence),
        guard.is_none() ? 2 * std::clamp(cyclic, 0, 4096) : to_int("guard", guard),
        to_int("repeats", repeats), to_bool("in_turn", in_turn) });
}

burst_format::sptr single_carrier(argument n_tx, argument blocks, argument block,
                                  argument samples_per_symbol, argument rolloff, argument header,
                                  argument training, argument guard, argument repeats)
{
    const auto sequence = to_values("training", training, 0);
    return burst_format::make(mimosm_carrier_burst{
        to_int("n_tx", n_tx), to_int("samples_per_symbol", samples_per_symbol),
        to_real("rolloff", rolloff), to_int("header", header), to_int("block", block),
        to_int("blocks", blocks),
        sequence.empty() ? 32 : static_cast<int>(std::min<size_t>(sequence.size(), INT32_MAX)),
        to_int("guard", guard), to_int("repeats", repeats), or_null(sequence) });
}

template <typename T>
auto field(T values::*member)
{
    return [member](const burst_format& format) { return format.values().*member; };
}

std::vector<channel_stats::sptr> models(const burst_format& format, argument n_rx)
{
    std::vector<channel_stats::sptr> list;
    for (unsigned index = 0; index < (format.values().fft_size ? MIMOSM_BURST_PROFILES : 1);
         index++) {
        std::vector<double> delays(MIMOSM_MAX_PATHS);
        delays.resize(mimosm_burst_format_delays(format.core(), index, delays.data()));
        list.push_back(
            channel_stats::make(format.n_tx(), to_int("n_rx", n_rx), {}, {}, 0, 0,
                                delay_profile{ delays, std::vector<double>(delays.size()) }));
    }
    return list;
}

} // namespace

void bind_burst_format(py::module_& module)
{
    py::class_<burst_format, burst_format::sptr>(
        module, "burst_format",
        "A burst as it goes over the air: training, a header, and the payload. Immutable.")
        .def_static(
            "ofdm", &ofdm, "n_tx"_a, "data_symbols"_a = 24, "fft_size"_a = 64, "prefix"_a = 16,
            "header_symbols"_a = py::none(), "subcarriers"_a = py::none(), "pilots"_a = py::none(),
            "pilot_values"_a = py::none(), "training"_a = py::none(), "guard"_a = py::none(),
            "repeats"_a = 2, "in_turn"_a = false,
            R"(The training has a field for each antenna: a guard, and then `repeats` symbols.

header_symbols: by default enough for 140 elements.
subcarriers: all bins in use, rising; by default 13/16 of them, without DC.
pilots: those with a pilot in every symbol; by default every 13th.
pilot_values, training: one for each pilot and for each subcarrier, as every antenna sends them, on
the scale of its own data. By default each antenna and field has a sequence of its own.
guard: samples; by default two prefixes.
in_turn: each antenna has a field to itself. Otherwise all send orthogonal ones.)")
        .def_static(
            "single_carrier", &single_carrier, "n_tx"_a, "blocks"_a = 8, "block"_a = 64,
            "samples_per_symbol"_a = 4, "rolloff"_a = 0.35, "header"_a = 140,
            "training"_a = py::none(), "guard"_a = 16, "repeats"_a = 2,
            R"(Root-raised-cosine pulses, for a flat channel. The payload is `blocks` frames of cbdfb_receiver.

header, guard: in symbols. training: one period of 16 to 256 symbols; by default 32.)")
        .def_property_readonly("n_tx", field(&values::n_tx))
        .def_property_readonly("length", field(&values::length), "Samples.")
        .def_property_readonly("least_padding", field(&values::least_padding),
                               "Samples that a detector needs beyond a very short burst.")
        .def_property_readonly("header", field(&values::header), "Channel uses.")
        .def_property_readonly("payload", field(&values::payload), "Channel uses.")
        .def_property_readonly("training_symbols", field(&values::training_symbols))
        .def_property_readonly("fft_size", field(&values::fft_size), "0 on one carrier.")
        .def_property_readonly("samples_per_symbol", field(&values::samples_per_symbol),
                               "0 with OFDM.")
        .def_property_readonly("block", field(&values::block), "0 with OFDM.")
        .def_property_readonly("grid", &burst_format::grid,
                               "Its data is the header, and then the payload.")
        .def_property_readonly(
            "prefixes",
            [](const burst_format& format) {
                const int* first = format.values().prefixes;
                return std::vector(first,
                                   first ? first + format.grid()->values().config.symbols : first);
            },
            "For an OFDM block.")
        .def("models", &models, "n_rx"_a,
             "channel_stats for what burst_detector puts out, with paths over ever more of the "
             "prefix.")
        .def("__str__",
             [](const burst_format& format) {
                 return py::str("{}tx, {} samples").format(format.n_tx(), format.values().length);
             })
        .def("__repr__", [](const burst_format& format) {
            const values& all = format.values();
            return py::str("<burst_format: n_tx={}, {}, payload={}, length={}>")
                .format(all.n_tx, all.fft_size ? "OFDM" : "one carrier", all.payload, all.length);
        });
}

} // namespace gr::mimosm::bindings
