/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding in all its forms. */
#include "block_class.h"
#include <gnuradio/mimosm/thp.h>
#include <gnuradio/mimosm/thp_downlink.h>
#include <gnuradio/mimosm/thp_isi.h>

namespace gr::mimosm::bindings {

namespace {

std::vector<std::complex<double>> to_taps(argument value)
{
    const char* expected = "a list of one or more numbers";
    const py::array array = to_array("taps", value, "iufc", expected);
    if (array.ndim() != 1 || array.size() == 0)
        refuse("taps", expected, value);
    return to_matrix("taps", array.attr("reshape")(1, -1), expected)[0];
}

} // namespace

void bind_thp(py::module_& module)
{
    block_class<thp_precoder, closed_loop_precoder>(
        module, "thp_precoder",
        R"(bits, csi -> tx. Tomlinson-Harashima precoding of n_tx layers, with mean power 1.

modulation: 'qpsk', '8qam', ... '1024qam'. ordering: 'vblast', 'sorted' or 'none'. method: 'zf', or
'mmse' with noise_var. filter_bits rounds each part of the feedback filter; 0 leaves it.)")
        .def(py::init([](argument n_tx, argument n_rx, argument modulation, argument hold,
                         argument ordering, argument method, argument noise_var,
                         argument filter_bits, argument feedback, argument subcarriers) {
                 return thp_precoder::make(
                     to_int("n_tx", n_tx), to_int("n_rx", n_rx), to_text("modulation", modulation),
                     to_int("hold", hold), to_text("ordering", ordering), to_text("method", method),
                     to_real("noise_var", noise_var), to_int("filter_bits", filter_bits),
                     to_loop(feedback, subcarriers));
             }),
             "n_tx"_a, "n_rx"_a, "modulation"_a, "hold"_a = 1, "ordering"_a = "vblast",
             "method"_a = "zf", "noise_var"_a = 1, "filter_bits"_a = 0, "feedback"_a = "stream",
             "subcarriers"_a = 1)
        .def_property_readonly("bits", &thp_precoder::bits, "Bits per vector.")
        .def("set_noise_var", real_setter("noise_var", &thp_precoder::set_noise_var),
             "noise_var"_a);

    block_class<layered_receiver>(module, "layered_receiver",
                                  "The base of thp_receiver and vblast_detector.")
        .def_property_readonly("bits", &layered_receiver::bits, "Bits per vector.")
        .def("set_noise_var", real_setter("noise_var", &layered_receiver::set_noise_var),
             "noise_var"_a);

    block_class<thp_receiver, layered_receiver>(
        module, "thp_receiver",
        R"(rx, csi -> bits or soft bits, for a thp_precoder with the same parameters.

wrap_all: also wrap the layer that the transmitter never wraps, as the thesis does.
With known_hold, a last input has the transmitter's csi, one for that many vectors. The order and
the filter then come from it, so that old or coarse feedback causes no interference.)")
        .def(py::init([](argument n_tx, argument n_rx, argument modulation, argument hold,
                         argument ordering, argument noise_var, argument soft, argument llr_scale,
                         argument llr_clip, argument method, argument filter_bits,
                         argument wrap_all, argument known_hold) {
                 return thp_receiver::make(
                     to_int("n_tx", n_tx), to_int("n_rx", n_rx), to_text("modulation", modulation),
                     to_int("hold", hold), to_text("ordering", ordering),
                     to_real("noise_var", noise_var), to_bool("soft", soft),
                     to_real("llr_scale", llr_scale), to_clip(llr_clip), to_text("method", method),
                     to_int("filter_bits", filter_bits), to_bool("wrap_all", wrap_all),
                     to_optional_hold(known_hold));
             }),
             "n_tx"_a, "n_rx"_a, "modulation"_a, "hold"_a = 1, "ordering"_a = "vblast",
             "noise_var"_a = 1, "soft"_a = false, "llr_scale"_a = 1, "llr_clip"_a = py::none(),
             "method"_a = "zf", "filter_bits"_a = 0, "wrap_all"_a = false,
             "known_hold"_a = py::none());

    block_class<vblast_detector, layered_receiver>(
        module, "vblast_detector",
        R"(rx, csi -> bits or soft bits, cancelling layer by layer. For smx with one square QAM.)")
        .def(py::init([](argument book, argument n_rx, argument noise_var, argument hold,
                         argument soft, argument llr_scale, argument llr_clip, argument method,
                         argument ordering) {
                 return vblast_detector::make(
                     to_codebook(book), to_int("n_rx", n_rx), to_real("noise_var", noise_var),
                     to_int("hold", hold), to_bool("soft", soft), to_real("llr_scale", llr_scale),
                     to_clip(llr_clip), to_text("method", method), to_text("ordering", ordering));
             }),
             "codebook"_a, "n_rx"_a, "noise_var"_a = 1, "hold"_a = 1, "soft"_a = false,
             "llr_scale"_a = 1, "llr_clip"_a = py::none(), "method"_a = "zf",
             "ordering"_a = "vblast");

    block_class<thp_downlink, closed_loop_precoder>(
        module, "thp_downlink",
        R"(bits [user, bit], csi -> tx. Tomlinson-Harashima precoding for users with one antenna.

A frame has `pilots` precoded symbols for each user in turn, and then `block` data symbols. It takes
one matrix [user, tx] for each subcarrier.)")
        .def(py::init([](argument n_tx, argument users, argument modulation, argument block,
                         argument pilots, argument subcarriers, argument ordering,
                         argument feedback) {
                 return thp_downlink::make(
                     to_int("n_tx", n_tx), to_int("users", users),
                     to_text("modulation", modulation), to_int("block", block),
                     to_int("pilots", pilots), to_int("subcarriers", subcarriers),
                     to_text("ordering", ordering), to_text("feedback", feedback));
             }),
             "n_tx"_a, "users"_a, "modulation"_a, "block"_a = 64, "pilots"_a = 4,
             "subcarriers"_a = 1, "ordering"_a = "vblast", "feedback"_a = "stream")
        .def_property_readonly("bits", &thp_downlink::bits, "Bits per symbol and user.");

    block_class<thp_user>(
        module, "thp_user",
        R"(rx -> bits or soft bits of one user of thp_downlink, from its own samples alone.

sweeps: of the thesis's iterative equaliser; 0 is its limit, which is best.)")
        .def(py::init([](argument user, argument users, argument modulation, argument block,
                         argument pilots, argument subcarriers, argument noise_var, argument soft,
                         argument llr_scale, argument llr_clip, argument sweeps) {
                 return thp_user::make(to_int("user", user), to_int("users", users),
                                       to_text("modulation", modulation), to_int("block", block),
                                       to_int("pilots", pilots), to_int("subcarriers", subcarriers),
                                       to_real("noise_var", noise_var), to_bool("soft", soft),
                                       to_real("llr_scale", llr_scale), to_clip(llr_clip),
                                       to_int("sweeps", sweeps));
             }),
             "user"_a, "users"_a, "modulation"_a, "block"_a = 64, "pilots"_a = 4,
             "subcarriers"_a = 1, "noise_var"_a = 1, "soft"_a = false, "llr_scale"_a = 1,
             "llr_clip"_a = py::none(), "sweeps"_a = 0)
        .def("set_noise_var", real_setter("noise_var", &thp_user::set_noise_var), "noise_var"_a);

    block_class<thp_isi_precoder>(
        module, "thp_isi_precoder",
        R"(bits -> tx. Cancels the echoes of a channel with these taps before they occur.)")
        .def(py::init([](argument taps, argument modulation) {
                 return thp_isi_precoder::make(to_taps(taps), to_text("modulation", modulation));
             }),
             "taps"_a, "modulation"_a);

    block_class<thp_isi_receiver>(module, "thp_isi_receiver",
                                  R"(rx -> bits or soft bits, for thp_isi_precoder.)")
        .def(py::init([](argument taps, argument modulation, argument noise_var, argument soft,
                         argument llr_scale, argument llr_clip) {
                 return thp_isi_receiver::make(to_taps(taps), to_text("modulation", modulation),
                                               to_real("noise_var", noise_var),
                                               to_bool("soft", soft),
                                               to_real("llr_scale", llr_scale), to_clip(llr_clip));
             }),
             "taps"_a, "modulation"_a, "noise_var"_a = 1, "soft"_a = false, "llr_scale"_a = 1,
             "llr_clip"_a = py::none())
        .def("set_noise_var", real_setter("noise_var", &thp_isi_receiver::set_noise_var),
             "noise_var"_a);
}

} // namespace gr::mimosm::bindings
