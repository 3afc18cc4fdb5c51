/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/estimator.h>
#include <gnuradio/mimosm/reduced_rank_estimator.h>
#include <gnuradio/mimosm/stats_estimator.h>

namespace gr::mimosm::bindings {

namespace {

void bind_pilot_receiver(py::module_& module)
{
    block_class<pilot_receiver>(module, "pilot_receiver",
                                "The base of the blocks that know only their pilots.")
        .def("set_noise_var", setter(&pilot_receiver::set_noise_var, to_noise), "noise_var"_a,
             "Cheap. It takes the same forms as the constructor.")
        .def("set_stats", setter(&pilot_receiver::set_stats, to_models), "stats"_a,
             "Rebuilds the tables. The antenna counts must stay the same.")
        .def(
            "state",
            [](const pilot_receiver& block) {
                const auto now = released([&] { return block.state(); });
                return py::dict("model"_a = now.model, "noise_var"_a = now.noise_var,
                                "misfit"_a = now.misfit, "costs"_a = now.costs,
                                "counts"_a = now.counts);
            },
            R"(As of the last frame: the chosen model, noise_var, misfit (near 1 if the pilots look as
stats and noise_var predict), and for each model its cost and the count of frames that chose it.)");
}

} // namespace

void bind_estimation(py::module_& module)
{
    bind_pilot_receiver(module);

    block_class<lmmse_estimator, pilot_receiver>(
        module, "lmmse_estimator",
        R"(rx (whole frames) -> rx (data elements), csi for each, the variance of each entry's error.

stats: a channel_stats, or a list of which each frame picks the likeliest.
noise_var: a number, one per antenna, a covariance matrix, or None to estimate it.
keep_pilots: the outputs cover every element.
window: pilots per transmit antenna for each estimate; 0 chooses.
noise_frames, model_frames: time constants of the noise estimate and of the models' costs.
reports: adds two outputs with an item per frame, the model and noise_var.)")
        .def(py::init([](argument grid, argument stats, argument noise_var, argument keep_pilots,
                         argument window, argument noise_frames, argument model_frames,
                         argument reports) {
                 return lmmse_estimator::make(
                     to_grid(grid), to_models(stats), to_noise(noise_var),
                     to_bool("keep_pilots", keep_pilots),
                     to_tracking(window, noise_frames, model_frames, reports));
             }),
             "grid"_a, "stats"_a, "noise_var"_a, "keep_pilots"_a = false, "window"_a = 0,
             "noise_frames"_a = 16, "model_frames"_a = 1, "reports"_a = false);

    block_class<stats_estimator>(
        module, "stats_estimator",
        R"(rx (whole frames) -> for each frame k_factor, |tx_corr[0,1]|, |rx_corr[0,1]| and gain.

Learns a channel's statistics in space from the pilots. The outputs are renewed every `period` frames,
and then the port stats sends them to an lmmse_estimator or a robust_ml_detector.
stats: gives the antennas, the Doppler frequency and the profile, which are not learned.
window: the latest frames that count; 0 is all.
debias: take noise_var out of the covariance.)")
        .def(py::init([](argument grid, argument stats, argument noise_var, argument window,
                         argument debias, argument period) {
                 return stats_estimator::make(
                     to_grid(grid), to_stats(stats), to_real("noise_var", noise_var),
                     to_int("window", window), to_bool("debias", debias), to_int("period", period));
             }),
             "grid"_a, "stats"_a, "noise_var"_a = 0, "window"_a = 0, "debias"_a = false,
             "period"_a = 64)
        .def("set_noise_var", real_setter("noise_var", &stats_estimator::set_noise_var),
             "noise_var"_a)
        .def("stats", &stats_estimator::stats, without_gil(),
             "The channel_stats of all frames so far.")
        .def("gain", &stats_estimator::gain, without_gil(),
             "The mean power of a link, which stats() has as 1.");

    block_class<ls_estimator, pilot_receiver>(
        module, "ls_estimator",
        R"(rx (whole frames) -> rx (data elements), csi for each, the variance of each entry's noise.

Least squares at the pilots, then the interpolation 'linear', 'nearest', or 'mean' (over time).
It needs no statistics, so its variances leave out the interpolation's own error.)")
        .def(py::init([](argument grid, argument n_rx, argument noise_var, argument keep_pilots,
                         argument interpolation, argument window) {
                 return ls_estimator::make(
                     to_grid(grid), to_int("n_rx", n_rx), to_real("noise_var", noise_var),
                     to_bool("keep_pilots", keep_pilots), to_text("interpolation", interpolation),
                     to_int("window", window));
             }),
             "grid"_a, "n_rx"_a, "noise_var"_a = 1, "keep_pilots"_a = false,
             "interpolation"_a = "linear", "window"_a = 0);

    block_class<reduced_rank_estimator>(
        module, "reduced_rank_estimator",
        R"(rx (whole frames) -> rx (data elements), csi for each, a direction per `blocks` frames.

It fits `taps` delays and polynomials of tx_order, time_order and rx_order (0 is n_rx) terms.
The direction is spacing * sin(angle), in wavelengths. fft_size 0 is the span of the subcarriers.
iterations refine the direction, from `start`, or from the phase between neighbouring antennas.)")
        .def(py::init([](argument grid, argument n_rx, argument taps, argument tx_order,
                         argument blocks, argument time_order, argument rx_order, argument fft_size,
                         argument iterations, argument start, argument keep_pilots) {
                 return reduced_rank_estimator::make(
                     to_grid(grid), to_int("n_rx", n_rx), to_int("taps", taps),
                     to_int("tx_order", tx_order), to_int("blocks", blocks),
                     to_int("time_order", time_order), to_int("rx_order", rx_order),
                     to_int("fft_size", fft_size), to_int("iterations", iterations),
                     to_optional_real("start", start), to_bool("keep_pilots", keep_pilots));
             }),
             "grid"_a, "n_rx"_a, "taps"_a, "tx_order"_a, "blocks"_a = 1, "time_order"_a = 1,
             "rx_order"_a = 0, "fft_size"_a = 0, "iterations"_a = 0, "start"_a = py::none(),
             "keep_pilots"_a = false)
        .def(
            "mse",
            [](const reduced_rank_estimator& block, argument stats, argument noise_var,
               argument direction) {
                return block.mse(to_stats(stats), to_real("noise_var", noise_var),
                                 to_optional_real("direction", direction));
            },
            "stats"_a, "noise_var"_a, "direction"_a = py::none(),
            "The predicted error per entry of H, for a known direction: by default that of "
            "tx_corr.");
}

} // namespace gr::mimosm::bindings
