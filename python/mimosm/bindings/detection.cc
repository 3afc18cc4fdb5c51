/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/error_rate.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/ml_detector.h>
#include <gnuradio/mimosm/ostbc_combiner.h>
#include <gnuradio/mimosm/robust_ml_detector.h>

namespace gr::mimosm::bindings {

namespace {

void bind_robust_detection(py::module_& module)
{
    block_class<robust_ml_detector, pilot_receiver>(
        module, "robust_ml_detector",
        R"(rx (whole frames) -> bits or soft bits, from the pilots alone.

metric: 'robust', the exact likelihood given the pilots; 'opt', which leaves out the interpolation's
residual; 'whitened' and 'mismatched', which take the estimate as true, the latter with white noise.
The codebook may have up to 4,096 codewords. The other parameters are those of lmmse_estimator
and ml_detector.)")
        .def(py::init([](argument book, argument grid, argument stats, argument noise_var,
                         argument metric, argument soft, argument llr_scale, argument llr_clip,
                         argument window, argument noise_frames, argument model_frames,
                         argument reports) {
                 return robust_ml_detector::make(
                     to_codebook(book), to_grid(grid), to_models(stats), to_noise(noise_var),
                     to_text("metric", metric), to_bool("soft", soft),
                     to_real("llr_scale", llr_scale), to_clip(llr_clip),
                     to_tracking(window, noise_frames, model_frames, reports));
             }),
             "codebook"_a, "grid"_a, "stats"_a, "noise_var"_a, "metric"_a = "robust",
             "soft"_a = false, "llr_scale"_a = 1, "llr_clip"_a = py::none(), "window"_a = 0,
             "noise_frames"_a = 16, "model_frames"_a = 1, "reports"_a = false);

    module.def(
        "pairwise_error_probability",
        [](argument grid, argument stats, argument noise_var, argument elements, argument sent,
           argument other, argument metric) {
            const auto places = to_list("elements", elements, to_int);
            const char* expected = "an array [element, n_tx]";
            return pairwise_error_probability(
                to_grid(grid), to_stats(stats), to_noise(noise_var),
                { places.begin(), places.end() }, to_matrix("sent", sent, expected),
                to_matrix("other", other, expected), to_text("metric", metric));
        },
        "grid"_a, "stats"_a, "noise_var"_a, "elements"_a, "sent"_a, "other"_a,
        "metric"_a = "robust",
        R"(The exact probability that a metric of robust_ml_detector prefers `other` to `sent`.

They are [element, n_tx], on the data elements with the places symbol * n_subcarriers + subcarrier.)");
}

} // namespace

void bind_detection(py::module_& module)
{
    bind_robust_detection(module);

    block_class<detector>(module, "detector", "The base of the detectors with a known channel.")
        .def("set_noise_var", real_setter("noise_var", &detector::set_noise_var), "noise_var"_a);

    block_class<ml_detector, detector>(module, "ml_detector",
                                       R"(rx, csi -> bits. Exact maximum-likelihood detection.

With soft, the output is the exact max-log ln P(1)/P(0), times llr_scale, limited to +-llr_clip.)")
        .def(py::init([](argument book, argument n_rx, argument noise_var, argument hold,
                         argument soft, argument llr_scale, argument llr_clip) {
                 return ml_detector::make(to_codebook(book), to_int("n_rx", n_rx),
                                          to_real("noise_var", noise_var), to_int("hold", hold),
                                          to_bool("soft", soft), to_real("llr_scale", llr_scale),
                                          to_clip(llr_clip));
             }),
             "codebook"_a, "n_rx"_a, "noise_var"_a = 1, "hold"_a = 1, "soft"_a = false,
             "llr_scale"_a = 1, "llr_clip"_a = py::none());

    block_class<linear_detector, detector>(
        module, "linear_detector", R"(rx, csi -> bits or soft bits, by the method 'mmse' or 'zf'.

With symbols, the outputs are each transmit antenna's unit-gain estimate and its variance.)")
        .def(py::init([](argument book, argument n_rx, argument noise_var, argument hold,
                         argument soft, argument llr_scale, argument llr_clip, argument method,
                         argument symbols) {
                 return linear_detector::make(
                     to_codebook(book), to_int("n_rx", n_rx), to_real("noise_var", noise_var),
                     to_int("hold", hold), to_bool("soft", soft), to_real("llr_scale", llr_scale),
                     to_clip(llr_clip), to_text("method", method), to_bool("symbols", symbols));
             }),
             "codebook"_a, "n_rx"_a, "noise_var"_a = 1, "hold"_a = 1, "soft"_a = false,
             "llr_scale"_a = 1, "llr_clip"_a = py::none(), "method"_a = "mmse",
             "symbols"_a = false);

    block_class<ostbc_combiner, detector>(
        module, "ostbc_combiner",
        R"(rx, csi -> bits or soft bits, by the linear combiner of an orthogonal code.

It takes STBC-SM too. It is exact ML while
the channel stays for a codeword. With symbols, the outputs are the code's
symbols with unit gain and unit mean energy, and their variances.)")
        .def(py::init([](argument book, argument n_rx, argument noise_var, argument hold,
                         argument soft, argument llr_scale, argument llr_clip, argument symbols) {
                 return ostbc_combiner::make(to_codebook(book), to_int("n_rx", n_rx),
                                             to_real("noise_var", noise_var), to_int("hold", hold),
                                             to_bool("soft", soft), to_real("llr_scale", llr_scale),
                                             to_clip(llr_clip), to_bool("symbols", symbols));
             }),
             "codebook"_a, "n_rx"_a, "noise_var"_a = 1, "hold"_a = 1, "soft"_a = false,
             "llr_scale"_a = 1, "llr_clip"_a = py::none(), "symbols"_a = false);

    block_class<error_rate>(module, "error_rate",
                            R"(sent, received -> ber, cer. Running bit and codeword error rates.

Every `period` codewords it outputs the rates over the last `window` periods, or since the start
if that is 0. The message port 'rates' gets the same as a dictionary.)")
        .def(py::init([](argument bits_per_codeword, argument period, argument window) {
                 return error_rate::make(to_int("bits_per_codeword", bits_per_codeword),
                                         to_int("period", period), to_int("window", window));
             }),
             "bits_per_codeword"_a = 1, "period"_a = 10000, "window"_a = 0)
        .def(
            "counts",
            [](const error_rate& block) {
                const auto counts = released([&] { return block.counts(); });
                return py::dict("bits"_a = counts.bits, "bit_errors"_a = counts.bit_errors,
                                "codewords"_a = counts.codewords,
                                "codeword_errors"_a = counts.codeword_errors,
                                "bit_errors_squared"_a = counts.bit_errors_squared);
            },
            "The totals since the start. bit_errors_squared sums the square of each codeword's "
            "errors.");
}

} // namespace gr::mimosm::bindings
