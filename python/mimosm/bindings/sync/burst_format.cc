/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/burst_format.h>

namespace gr::mimosm::bindings {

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

burst_format::sptr ofdm_format(int n_tx, int data_symbols, int fft_size, int prefix,
                               std::optional<int> header_symbols, argument subcarriers,
                               argument pilots, argument pilot_values, argument training,
                               std::optional<int> guard, int repeats, bool in_turn)
{
    const auto bins = subcarriers.is_none() ? burst_format::usual_subcarriers(fft_size)
                                            : to_list("subcarriers", subcarriers, to_int);
    const auto tones =
        pilots.is_none() ? burst_format::usual_pilots(bins) : to_list("pilots", pilots, to_int);
    const auto on_tones = to_values("pilot_values", pilot_values, tones.size()),
               sequence = to_values("training", training, bins.size());
    const auto data = static_cast<int>(std::max(bins.size(), tones.size() + 1) - tones.size());
    return burst_format::make(mimosm_ofdm_burst{
        n_tx, fft_size, prefix, header_symbols.value_or((139 + data) / data), data_symbols,
        bins.data(), bins.size(), tones.data(), tones.size(), or_null(on_tones), or_null(sequence),
        guard.value_or(2 * std::clamp(prefix, 0, 4096)), repeats, in_turn });
}

burst_format::sptr carrier_format(int n_tx, int blocks, int block, int samples_per_symbol,
                                  double rolloff, int header, argument training, int guard,
                                  int repeats)
{
    const auto sequence = to_values("training", training, 0);
    return burst_format::make(mimosm_carrier_burst{
        n_tx, samples_per_symbol, rolloff, header, block, blocks,
        sequence.empty() ? 32 : static_cast<int>(std::min<size_t>(sequence.size(), INT32_MAX)),
        guard, repeats, or_null(sequence) });
}

burst_format::sptr adaptive_format(int n_tx, int midamble_spacing, int max_symbols,
                                   argument codebooks)
{
    std::vector<std::string> names;
    if (!codebooks.is_none()) {
        if (!py::isinstance<py::list>(codebooks) && !py::isinstance<py::tuple>(codebooks))
            refuse("codebooks", "a list of codebooks or their names", codebooks);
        for (const auto book : codebooks)
            names.push_back(to_codebook(py::reinterpret_borrow<py::object>(book))->name());
    }
    std::vector<const char*> pointers(names.size() + 1);
    for (size_t i = 0; i < names.size(); i++)
        pointers[i] = names[i].c_str();
    return burst_format::make(
        mimosm_adaptive_burst{ n_tx, midamble_spacing, max_symbols,
                               codebooks.is_none() ? nullptr : pointers.data(), names.size() });
}

py::list codebook_names(const burst_format& format)
{
    py::list names;
    for (unsigned i = 0; const char* name = mimosm_adaptive_codebook(format.core(), i); i++)
        names.append(name);
    return names;
}

py::list coding_names(const burst_format& format)
{
    constexpr unsigned of_every_format = 4; // they come first
    py::list names;
    for (unsigned i = 0; const char* name = mimosm_adaptive_coding(i); i++)
        if (format.values().midamble_spacing || i < of_every_format)
            names.append(name);
    return names;
}

std::vector<channel_stats::sptr> models(const burst_format& format, int n_rx)
{
    std::vector<channel_stats::sptr> list;
    for (unsigned index = 0; index < (format.values().fft_size ? MIMOSM_BURST_PROFILES : 1);
         index++) {
        std::vector<double> delays(MIMOSM_MAX_PATHS);
        delays.resize(mimosm_burst_format_delays(format.core(), index, delays.data()));
        list.push_back(
            channel_stats::make(format.n_tx(), n_rx, {}, {}, 0, 0,
                                delay_profile{ delays, std::vector<double>(delays.size()) }));
    }
    return list;
}

std::vector<int> prefixes(const burst_format& format)
{
    const int* first = format.values().prefixes;
    return { first, first ? first + format.grid()->values().config.symbols : first };
}

/* Short enough for a block in Companion. */
py::str caption(const burst_format& format)
{
    if (format.values().midamble_spacing)
        return py::str("{}tx, adaptive").format(format.n_tx());
    return py::str("{}tx, {} samples").format(format.n_tx(), format.values().length);
}

py::str describe(const burst_format& format)
{
    const auto& all = format.values();
    if (all.midamble_spacing)
        return py::str("<burst_format: n_tx={}, adaptive, midamble_spacing={}, max_length={}>")
            .format(all.n_tx, all.midamble_spacing, all.max_length);
    return py::str("<burst_format: n_tx={}, {}, payload={}, length={}>")
        .format(all.n_tx, all.fft_size ? "OFDM" : "one carrier", all.payload, all.length);
}

} // namespace gr::mimosm::bindings
