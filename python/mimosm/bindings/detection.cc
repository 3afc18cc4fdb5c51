/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/error_rate.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/ml_detector.h>

namespace gr::mimosm::bindings {

namespace {

double to_clip(argument value) { return value.is_none() ? no_clip : to_real("llr_clip", value); }

} // namespace

void bind_detection(py::module_& module)
{
    block_class<detector>(module, "detector", "The base of ml_detector and linear_detector.")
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
                const auto counts = [&] {
                    const py::gil_scoped_release release;
                    return block.counts();
                }();
                return py::dict("bits"_a = counts.bits, "bit_errors"_a = counts.bit_errors,
                                "codewords"_a = counts.codewords,
                                "codeword_errors"_a = counts.codeword_errors,
                                "bit_errors_squared"_a = counts.bit_errors_squared);
            },
            "The totals since the start. bit_errors_squared sums the square of each codeword's "
            "errors.");
}

} // namespace gr::mimosm::bindings
