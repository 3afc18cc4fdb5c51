/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The links that need one reference per antenna, or none. */
#include "block_class.h"
#include <gnuradio/mimosm/cbdfb_receiver.h>
#include <gnuradio/mimosm/dsm.h>

namespace gr::mimosm::bindings {

void bind_pilot_free(py::module_& module)
{
    block_class<cbdfb_receiver>(
        module, "cbdfb_receiver",
        R"(rx (n_tx references, then `block` vectors) -> bits, and for each frame csi and noise_var.

The transmitter is mapper and pilot_insert(pilot_grid.preamble(n_tx, block)).
mode: 'cluster' is the published algorithm, for ssk, sm and pairs with PSK. 'hard' and 'soft' refine
the channel and the decisions jointly, for any codebook of one slot. 'soft' is the default, because
the published one fails on ordinary channels such as [[1, 1], [1, -1]].
soft: the output is soft bits, in any mode.
track_phase: also follow a phase that grows linearly over the frame.)")
        .def(py::init([](argument book, argument n_rx, argument block, argument passes,
                         argument mode, argument soft, argument llr_scale, argument llr_clip,
                         argument track_phase) {
                 return cbdfb_receiver::make(to_codebook(book), to_int("n_rx", n_rx),
                                             to_int("block", block), to_int("passes", passes),
                                             to_text("mode", mode), to_bool("soft", soft),
                                             to_real("llr_scale", llr_scale), to_clip(llr_clip),
                                             to_bool("track_phase", track_phase));
             }),
             "codebook"_a, "n_rx"_a, "block"_a = 64, "passes"_a = 3, "mode"_a = "soft",
             "soft"_a = false, "llr_scale"_a = 1, "llr_clip"_a = py::none(),
             "track_phase"_a = false);

    block_class<dsm_encoder>(module, "dsm_encoder", R"(bits -> tx. Differential spatial modulation.

modulation: a PSK for all n_tx slots of a codeword, or one for each, as in 'bpsk-qpsk'.
A frame is one reference codeword, and then `block` codewords.)")
        .def(py::init([](argument n_tx, argument modulation, argument block) {
                 return dsm_encoder::make(to_int("n_tx", n_tx), to_text("modulation", modulation),
                                          to_int("block", block));
             }),
             "n_tx"_a, "modulation"_a = "bpsk", "block"_a = 64)
        .def_property_readonly("bits", &dsm_encoder::bits, "Bits per codeword.");

    block_class<dsm_detector>(module, "dsm_detector",
                              "rx -> bits. Exact ML for dsm_encoder, without a channel estimate.")
        .def(py::init([](argument n_tx, argument n_rx, argument modulation, argument block) {
                 return dsm_detector::make(to_int("n_tx", n_tx), to_int("n_rx", n_rx),
                                           to_text("modulation", modulation),
                                           to_int("block", block));
             }),
             "n_tx"_a, "n_rx"_a, "modulation"_a = "bpsk", "block"_a = 64)
        .def_property_readonly("bits", &dsm_detector::bits, "Bits per codeword.");
}

} // namespace gr::mimosm::bindings
