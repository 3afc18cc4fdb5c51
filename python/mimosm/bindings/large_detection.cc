/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/large_detector.h>

namespace gr::mimosm::bindings {

void bind_large_detection(py::module_& module)
{
    block_class<large_detector>(module, "large_detector",
                                R"(The base of the detectors for up to 16 streams.

With priors, a third input has ln P(1)/P(0) for each bit, and soft bits are extrinsic.)")
        .def("set_noise_var", real_setter("noise_var", &large_detector::set_noise_var),
             "noise_var"_a);

    block_class<sphere_detector, large_detector>(
        module, "sphere_detector",
        R"(rx, csi, and any priors -> bits or max-log soft bits, by sphere decoding.

It is exact for each vector that takes at most max_nodes. An llr_clip makes soft bits faster.)")
        .def(py::init([](argument book, argument n_rx, argument noise_var, argument hold,
                         argument soft, argument llr_scale, argument llr_clip, argument priors,
                         argument max_nodes) {
                 return sphere_detector::make(
                     to_codebook(book), to_int("n_rx", n_rx), to_real("noise_var", noise_var),
                     to_int("hold", hold), to_bool("soft", soft), to_real("llr_scale", llr_scale),
                     to_clip(llr_clip), to_bool("priors", priors), to_int("max_nodes", max_nodes));
             }),
             "codebook"_a, "n_rx"_a, "noise_var"_a = 1, "hold"_a = 1, "soft"_a = false,
             "llr_scale"_a = 1, "llr_clip"_a = py::none(), "priors"_a = false,
             "max_nodes"_a = 1048576)
        .def_property_readonly(
            "truncated",
            [](const sphere_detector& block) {
                return released([&] { return block.truncated(); });
            },
            "The vectors so far that reached max_nodes.");

    block_class<kbest_detector, large_detector>(
        module, "kbest_detector",
        R"(rx, csi, and any priors -> bits or soft bits, from the k likeliest paths of the tree.

A soft bit that is the same on all paths is +-llr_clip.)")
        .def(py::init([](argument book, argument n_rx, argument noise_var, argument hold,
                         argument soft, argument llr_scale, argument llr_clip, argument priors,
                         argument k) {
                 return kbest_detector::make(
                     to_codebook(book), to_int("n_rx", n_rx), to_real("noise_var", noise_var),
                     to_int("hold", hold), to_bool("soft", soft), to_real("llr_scale", llr_scale),
                     to_clip(llr_clip), to_bool("priors", priors), to_int("k", k));
             }),
             "codebook"_a, "n_rx"_a, "noise_var"_a = 1, "hold"_a = 1, "soft"_a = false,
             "llr_scale"_a = 1, "llr_clip"_a = 8, "priors"_a = false, "k"_a = 16);

    block_class<ep_detector, large_detector>(
        module, "ep_detector",
        R"(rx, csi, and any priors -> bits or soft bits, by expectation propagation.

damping: the share of its old estimates that an iteration keeps. One iteration is MMSE.)")
        .def(py::init([](argument book, argument n_rx, argument noise_var, argument hold,
                         argument soft, argument llr_scale, argument llr_clip, argument priors,
                         argument iterations, argument damping) {
                 return ep_detector::make(
                     to_codebook(book), to_int("n_rx", n_rx), to_real("noise_var", noise_var),
                     to_int("hold", hold), to_bool("soft", soft), to_real("llr_scale", llr_scale),
                     to_clip(llr_clip), to_bool("priors", priors), to_int("iterations", iterations),
                     to_real("damping", damping));
             }),
             "codebook"_a, "n_rx"_a, "noise_var"_a = 1, "hold"_a = 1, "soft"_a = false,
             "llr_scale"_a = 1, "llr_clip"_a = py::none(), "priors"_a = false, "iterations"_a = 10,
             "damping"_a = 0.9);
}

} // namespace gr::mimosm::bindings
