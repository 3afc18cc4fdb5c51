/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The linear precoders, and the switch. */
#include "block_class.h"
#include <gnuradio/mimosm/linear_precoding.h>
#include <gnuradio/mimosm/mode_switch.h>

namespace gr::mimosm::bindings {

void bind_precoding(py::module_& module)
{
    block_class<matrix_precoder, closed_loop_precoder>(
        module, "matrix_precoder",
        R"(streams, precoder -> tx. Messages may give the precoder, or name a word of the codebook.)")
        .def(py::init([](argument n_tx, argument streams, argument hold, argument feedback,
                         argument subcarriers, argument book) {
                 return matrix_precoder::make(to_int("n_tx", n_tx), to_int("streams", streams),
                                              to_int("hold", hold), to_loop(feedback, subcarriers),
                                              to_words(book));
             }),
             "n_tx"_a, "streams"_a, "hold"_a = 1, "feedback"_a = "stream", "subcarriers"_a = 1,
             "codebook"_a = py::none());

    block_class<designed_precoder, closed_loop_precoder>(
        module, "designed_precoder",
        "The base of the blocks that find a precoder from the channel.")
        .def_property_readonly("streams", &designed_precoder::streams)
        .def("set_noise_var", real_setter("noise_var", &designed_precoder::set_noise_var),
             "noise_var"_a);

    block_class<linear_precoder, designed_precoder>(
        module, "linear_precoder",
        R"(streams, csi -> tx, precoder. The method is 'zf', 'mmse' or 'svd'.

zf and mmse have a stream for each receive antenna. svd takes the strongest `streams`; 0 is all.
With design_only the ports are csi -> precoder.)")
        .def(py::init([](argument n_tx, argument n_rx, argument method, argument hold,
                         argument noise_var, argument streams, argument feedback,
                         argument subcarriers, argument design_only) {
                 return linear_precoder::make(
                     to_int("n_tx", n_tx), to_int("n_rx", n_rx), to_text("method", method),
                     to_int("hold", hold), to_real("noise_var", noise_var),
                     to_int("streams", streams), to_loop(feedback, subcarriers),
                     to_bool("design_only", design_only));
             }),
             "n_tx"_a, "n_rx"_a, "method"_a = "zf", "hold"_a = 1, "noise_var"_a = 1,
             "streams"_a = 0, "feedback"_a = "stream", "subcarriers"_a = 1,
             "design_only"_a = false);

    block_class<mean_feedback_precoder, designed_precoder>(
        module, "mean_feedback_precoder",
        R"(streams, csi -> tx, precoder. One beam for an orthogonal code, or the covariance precoder.

correlation: between the csi and the present channel. error_var: per entry of the csi.
rule: 'chernoff' takes the better bound; 'snr' is the thesis's; 'beam' never switches.
With design_only the ports are csi -> precoder.)")
        .def(py::init([](argument book, argument stats, argument noise_var, argument correlation,
                         argument error_var, argument rule, argument hold, argument feedback,
                         argument subcarriers, argument design_only) {
                 return mean_feedback_precoder::make(
                     to_codebook(book), to_stats(stats), to_real("noise_var", noise_var),
                     to_real("correlation", correlation), to_real("error_var", error_var),
                     to_text("rule", rule), to_int("hold", hold), to_loop(feedback, subcarriers),
                     to_bool("design_only", design_only));
             }),
             "codebook"_a, "stats"_a, "noise_var"_a, "correlation"_a = 1, "error_var"_a = 0,
             "rule"_a = "chernoff", "hold"_a = 1, "feedback"_a = "stream", "subcarriers"_a = 1,
             "design_only"_a = false);

    block_class<covariance_precoder>(
        module, "covariance_precoder",
        R"(streams -> tx, precoder. Water-filling over the transmit correlation, without feedback.

With fft_size each subcarrier has its own precoder, and the holds take them in turn.)")
        .def(py::init([](argument book, argument stats, argument noise_var, argument hold,
                         argument fft_size, argument subcarriers) {
                 return covariance_precoder::make(
                     to_codebook(book), to_stats(stats), to_real("noise_var", noise_var),
                     to_int("hold", hold), to_int("fft_size", fft_size),
                     to_subcarriers(subcarriers));
             }),
             "codebook"_a, "stats"_a, "noise_var"_a, "hold"_a = 1, "fft_size"_a = 0,
             "subcarriers"_a = py::none())
        .def("set_noise_var", real_setter("noise_var", &covariance_precoder::set_noise_var),
             "noise_var"_a)
        .def(
            "precoders",
            [](const covariance_precoder& block) -> py::object {
                const auto table = released([&] { return block.precoders(); });
                return py::array(static_cast<py::ssize_t>(table.size()), table.data())
                    .attr("reshape")(-1, block.n_tx(), block.n_tx());
            },
            "[subcarrier, n_tx, n_tx]");

    block_class<effective_channel>(
        module, "effective_channel",
        R"(csi, precoder -> their product, the csi for a detector of the streams.)")
        .def(py::init([](argument n_tx, argument n_rx, argument streams) {
                 return effective_channel::make(to_int("n_tx", n_tx), to_int("n_rx", n_rx),
                                                to_int("streams", streams));
             }),
             "n_tx"_a, "n_rx"_a, "streams"_a);

    block_class<switch_precoder, closed_loop_precoder>(
        module, "switch_precoder",
        R"(bits, csi -> tx, mode. Two QPSK streams (mode 1) or 16-QAM Alamouti, as the channel favours.

A codeword has 8 bits in 2 slots. rule: 'exact' or 'cheap'.)")
        .def(py::init([](argument stats, argument noise_var, argument hold, argument rule,
                         argument feedback, argument subcarriers) {
                 return switch_precoder::make(to_stats(stats), to_real("noise_var", noise_var),
                                              to_int("hold", hold), to_text("rule", rule),
                                              to_loop(feedback, subcarriers));
             }),
             "stats"_a, "noise_var"_a, "hold"_a = 2, "rule"_a = "exact", "feedback"_a = "stream",
             "subcarriers"_a = 1)
        .def("set_noise_var", real_setter("noise_var", &switch_precoder::set_noise_var),
             "noise_var"_a);

    block_class<switch_receiver>(module, "switch_receiver",
                                 R"(rx, csi -> bits or soft bits, for switch_precoder.

With known_hold, a last input has the transmitter's csi, one for that many channel uses.)")
        .def(
            py::init([](argument stats, argument noise_var, argument hold, argument rule,
                        argument soft, argument llr_scale, argument llr_clip, argument known_hold) {
                return switch_receiver::make(to_stats(stats), to_real("noise_var", noise_var),
                                             to_int("hold", hold), to_text("rule", rule),
                                             to_bool("soft", soft), to_real("llr_scale", llr_scale),
                                             to_clip(llr_clip), to_optional_hold(known_hold));
            }),
            "stats"_a, "noise_var"_a, "hold"_a = 2, "rule"_a = "exact", "soft"_a = false,
            "llr_scale"_a = 1, "llr_clip"_a = py::none(), "known_hold"_a = py::none())
        .def("set_noise_var", real_setter("noise_var", &switch_receiver::set_noise_var),
             "noise_var"_a);
}

} // namespace gr::mimosm::bindings
