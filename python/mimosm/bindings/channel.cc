/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/apply_channel.h>
#include <gnuradio/mimosm/fading_source.h>
#include <gnuradio/mimosm/grid_fading_source.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/measured_source.h>

namespace gr::mimosm::bindings {

namespace {

using values = mimosm_channel_stats_values;

correlation to_correlation(const char* name, argument value)
{
    const char* expected = "a number, a matrix, low, medium, high or a linear_array";
    if (py::isinstance<linear_array>(value))
        return value.cast<linear_array>();
    if (py::isinstance<py::str>(value))
        return to_text(name, value);
    const py::array array = to_array(name, value, "iufc", expected);
    if (array.ndim() == 0)
        return array.attr("item")().cast<std::complex<double>>();
    return to_matrix(name, value, expected);
}

std::variant<std::string, delay_profile> to_profile(argument value)
{
    if (py::isinstance<delay_profile>(value))
        return value.cast<delay_profile>();
    if (!py::isinstance<py::str>(value))
        refuse("profile", "a name or a mimosm.delay_profile(delays, powers_db)", value);
    return to_text("profile", value);
}

channel_stats::sptr make_stats(argument n_tx, argument n_rx, argument tx_corr, argument rx_corr,
                               argument k_factor, argument doppler, argument profile,
                               argument samp_rate, argument delay_spread, argument los,
                               argument los_doppler, argument path_corr, argument link_powers,
                               argument link_dopplers)
{
    const int columns = to_int("n_tx", n_tx), rows = to_int("n_rx", n_rx);
    return channel_stats::make(
        columns, rows, to_correlation("tx_corr", tx_corr), to_correlation("rx_corr", rx_corr),
        to_real("k_factor", k_factor), to_real("doppler", doppler), to_profile(profile),
        to_real("samp_rate", samp_rate), to_real("delay_spread", delay_spread),
        los.is_none() ? std::nullopt
                      : std::optional(to_matrix("los", los, "a matrix [n_rx, n_tx]")),
        to_optional_real("los_doppler", los_doppler), to_real("path_corr", path_corr),
        to_links("link_powers", link_powers, rows, columns),
        to_links("link_dopplers", link_dopplers, rows, columns));
}

template <typename T>
auto field(T values::*member)
{
    return [member](const channel_stats& stats) { return stats.values().*member; };
}

/* A copy, since the description is immutable. */
template <typename T, typename... Length>
auto array_field(const T* values::*member, Length values::*... lengths)
{
    return [=](const channel_stats& stats) {
        const values& all = stats.values();
        return py::array_t<T>(std::vector{ static_cast<py::ssize_t>(all.*lengths)... },
                              all.*member);
    };
}

void bind_descriptions(py::module_& module)
{
    py::class_<linear_array>(module, "linear_array",
                             R"(A uniform linear array, as a correlation of channel_stats.

spacing is in wavelengths; angle (from broadside) and its rms spread are in degrees.
shape is 'laplacian', 'gaussian' or 'uniform'.)")
        .def(py::init([](argument spacing, argument angle, argument spread, argument shape) {
                 return linear_array{ to_real("spacing", spacing), to_real("angle", angle),
                                      to_real("spread", spread), to_text("shape", shape) };
             }),
             "spacing"_a = 0.5, "angle"_a = 0, "spread"_a = 10, "shape"_a = "laplacian")
        .def_readonly("spacing", &linear_array::spacing)
        .def_readonly("angle", &linear_array::angle)
        .def_readonly("spread", &linear_array::spread)
        .def_readonly("shape", &linear_array::shape)
        .def("__repr__", [](const linear_array& array) {
            return py::str("linear_array({:g}, {:g}, {:g}, '{}')")
                .format(array.spacing, array.angle, array.spread, array.shape);
        });

    py::class_<delay_profile>(module, "delay_profile",
                              "Paths for channel_stats: delays in seconds, relative powers in dB.")
        .def(py::init([](argument delays, argument powers_db) {
                 return delay_profile{ to_list("delays", delays, to_real),
                                       to_list("powers_db", powers_db, to_real) };
             }),
             "delays"_a, "powers_db"_a)
        .def_readonly("delays", &delay_profile::delays)
        .def_readonly("powers_db", &delay_profile::powers_db);

    py::class_<channel_stats, channel_stats::sptr>(
        module, "channel_stats", R"(What a fading channel is like. The links have a mean power of 1.

tx_corr, rx_corr: a number r for r^|i-j|, a matrix, 'low', 'medium', 'high', or a linear_array.
k_factor: line-of-sight power over scattered power, linear.
doppler: in Hz; 0 is block fading, with a new draw for each hold.
profile: a name from profile_names(), or a delay_profile.
delay_spread: in seconds, for the TDL profiles and bessel; 0 is 100 ns.
los: the line-of-sight matrix [n_rx, n_tx]; all ones by default.
los_doppler: its shift over doppler; 0 by default, and 0.7 for TDL-D and TDL-E.
path_corr: paths m and n have the correlation path_corr^|m-n|.
link_powers: [n_rx, n_tx] at any scale, or one for each transmit antenna.
link_dopplers: alike, each link's Doppler frequency over doppler, at most 1.)")
        .def(py::init(&make_stats), "n_tx"_a, "n_rx"_a, "tx_corr"_a = 0, "rx_corr"_a = 0,
             "k_factor"_a = 0, "doppler"_a = 0, "profile"_a = "flat", "samp_rate"_a = 1,
             "delay_spread"_a = 0, "los"_a = py::none(), "los_doppler"_a = py::none(),
             "path_corr"_a = 0, "link_powers"_a = py::none(), "link_dopplers"_a = py::none())
        .def_static(
            "lte_models",
            [](argument n_tx, argument n_rx, argument samp_rate) {
                return channel_stats::lte_models(to_int("n_tx", n_tx), to_int("n_rx", n_rx),
                                                 to_real("samp_rate", samp_rate));
            },
            "n_tx"_a = 2, "n_rx"_a = 2, "samp_rate"_a = 1,
            "27 models to choose from: EPA, EVA and ETU; at 18.5, 278 and 556 Hz; with low, medium "
            "and high correlation. The last varies fastest.")
        .def_static("profile_names", &channel_stats::profile_names)
        .def(
            "with_doppler",
            [](const channel_stats& stats, argument doppler) {
                return stats.with_doppler(to_real("doppler", doppler));
            },
            "doppler"_a, "The same channel at another speed.")
        .def_property_readonly("n_tx", field(&values::n_tx))
        .def_property_readonly("n_rx", field(&values::n_rx))
        .def_property_readonly("tx_corr",
                               array_field(&values::tx_corr, &values::n_tx, &values::n_tx))
        .def_property_readonly("rx_corr",
                               array_field(&values::rx_corr, &values::n_rx, &values::n_rx))
        .def_property_readonly("los", array_field(&values::los, &values::n_rx, &values::n_tx))
        .def_property_readonly("link_powers",
                               array_field(&values::link_powers, &values::n_rx, &values::n_tx),
                               "With the mean 1.")
        .def_property_readonly("link_dopplers",
                               array_field(&values::link_dopplers, &values::n_rx, &values::n_tx))
        .def_property_readonly("k_factor", field(&values::k_factor))
        .def_property_readonly("doppler", field(&values::doppler))
        .def_property_readonly("los_doppler", field(&values::los_doppler))
        .def_property_readonly("path_corr", field(&values::path_corr))
        .def_property_readonly("profile", field(&values::profile))
        .def_property_readonly("samp_rate", field(&values::samp_rate))
        .def_property_readonly("delays", array_field(&values::delays, &values::n_paths),
                               "In seconds.")
        .def_property_readonly("powers", array_field(&values::powers, &values::n_paths),
                               "Linear, with the sum 1.")
        .def_property_readonly("latency", field(&values::latency),
                               "Samples that the channel adds to every delay.")
        .def("__str__",
             [](const channel_stats& stats) { // short enough for a block in Companion
                 return py::str("{}tx {}rx {}")
                     .format(stats.n_tx(), stats.n_rx(), stats.values().profile);
             })
        .def("__repr__", [](const channel_stats& stats) {
            const values& all = stats.values();
            return py::str("<channel_stats: n_tx={}, n_rx={}, k_factor={:g}, doppler={:g}, "
                           "profile={}, samp_rate={:g}>")
                .format(all.n_tx, all.n_rx, all.k_factor, all.doppler, all.profile, all.samp_rate);
        });
}

} // namespace

void bind_channel(py::module_& module)
{
    bind_descriptions(module);

    block_class<kronecker_channel>(
        module, "kronecker_channel",
        R"(tx -> rx, csi. A fading channel with noise, constant for `hold` samples.

With fft_size, csi is the true frequency response: for each hold, one matrix for each FFT bin
in `subcarriers` (by default all, in FFT order). remove_latency takes the phase ramp of
stats.latency out of it, as ofdm_demodulator's delay does for the signal.)")
        .def(py::init([](argument stats, argument noise_var, argument hold, argument seed,
                         argument fft_size, argument subcarriers, argument remove_latency) {
                 return kronecker_channel::make(
                     to_stats(stats), to_real("noise_var", noise_var), to_int("hold", hold),
                     to_unsigned("seed", seed), to_int("fft_size", fft_size),
                     to_subcarriers(subcarriers), to_bool("remove_latency", remove_latency));
             }),
             "stats"_a, "noise_var"_a = 0, "hold"_a = 1, "seed"_a = 0, "fft_size"_a = 0,
             "subcarriers"_a = py::none(), "remove_latency"_a = false)
        .def("set_noise_var", real_setter("noise_var", &kronecker_channel::set_noise_var),
             "noise_var"_a)
        .def("set_doppler", real_setter("doppler", &kronecker_channel::set_doppler), "doppler"_a);

    block_class<fading_source>(
        module, "fading_source",
        R"(-> csi. The matrices of a kronecker_channel with the same arguments.

process(count) gives those of `count` holds.)")
        .def(py::init([](argument stats, argument hold, argument seed, argument fft_size,
                         argument subcarriers, argument remove_latency) {
                 return fading_source::make(to_stats(stats), to_int("hold", hold),
                                            to_unsigned("seed", seed), to_int("fft_size", fft_size),
                                            to_subcarriers(subcarriers),
                                            to_bool("remove_latency", remove_latency));
             }),
             "stats"_a, "hold"_a = 1, "seed"_a = 0, "fft_size"_a = 0, "subcarriers"_a = py::none(),
             "remove_latency"_a = false)
        .def("set_doppler", real_setter("doppler", &fading_source::set_doppler), "doppler"_a);

    block_class<measured_source>(
        module, "measured_source",
        R"(-> csi. The matrices of a file or an array in turn, again and again.

file: .npy, .npz, .mat or SigMF. axes: their names, such as 'item,rx,tx,part'. variable: one of
several arrays in the file. normalise: scale the whole set to unit mean power.)")
        .def(py::init([](argument file, argument axes, argument variable, argument normalise) {
                 const auto read =
                     py::module_::import("gnuradio.mimosm.files.arrays").attr("load_channels");
                 const dense_array<gr_complex> matrices(
                     read(file, axes, variable, to_bool("normalise", normalise)));
                 return measured_source::make(
                     { matrices.data(), matrices.data() + matrices.size() },
                     static_cast<int>(matrices.shape(1)), static_cast<int>(matrices.shape(2)));
             }),
             "file"_a, "axes"_a = py::none(), "variable"_a = py::none(), "normalise"_a = true)
        .def_property_readonly("n_rx", &measured_source::n_rx)
        .def_property_readonly("n_tx", &measured_source::n_tx)
        .def_property_readonly("size", &measured_source::size, "The number of matrices.");

    block_class<grid_fading_source>(
        module, "grid_fading_source",
        R"(-> csi. The channel of every element of a grid, drawn anew every `frames` frames.

The delays are exact, and samp_rate plays no part. process(count) gives `count` frames.)")
        .def(py::init([](argument grid, argument stats, argument seed, argument frames) {
                 return grid_fading_source::make(to_grid(grid), to_stats(stats),
                                                 to_unsigned("seed", seed),
                                                 to_int("frames", frames));
             }),
             "grid"_a, "stats"_a, "seed"_a = 0, "frames"_a = 1)
        .def("set_doppler", real_setter("doppler", &grid_fading_source::set_doppler), "doppler"_a);

    block_class<apply_channel>(
        module, "apply_channel",
        "tx, csi -> rx. y = Hx + n, with one matrix for every `hold` samples.")
        .def(py::init([](argument n_tx, argument n_rx, argument noise_var, argument hold,
                         argument seed) {
                 return apply_channel::make(to_int("n_tx", n_tx), to_int("n_rx", n_rx),
                                            to_real("noise_var", noise_var), to_int("hold", hold),
                                            to_unsigned("seed", seed));
             }),
             "n_tx"_a, "n_rx"_a, "noise_var"_a = 0, "hold"_a = 1, "seed"_a = 0)
        .def("set_noise_var", real_setter("noise_var", &apply_channel::set_noise_var),
             "noise_var"_a);
}

} // namespace gr::mimosm::bindings
