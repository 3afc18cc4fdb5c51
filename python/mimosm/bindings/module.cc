/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "arguments.h"

PYBIND11_MODULE(mimosm_python, module)
{
    using namespace gr::mimosm;

    // GNU Radio's block classes must be registered before ours derive from them.
    pybind11::module_::import("gnuradio.gr");

    module.attr("__version__") = MIMOSM_VERSION;
    module.def("isa", &isa,
               "The instruction set that blocks made now will use. MIMOSM_ISA overrides it.");
    module.def("available_isas", &available_isas,
               "The instruction sets that can run here, slowest first.");
    bindings::bind_frame_block(module);
    bindings::bind_modulation(module);
    bindings::bind_frame(module);
    bindings::bind_channel(module);
    bindings::bind_estimation(module);
    bindings::bind_detection(module);
    bindings::bind_pilot_free(module);
    bindings::bind_feedback(module);
    bindings::bind_precoding(module);
    bindings::bind_thp(module);
    bindings::bind_interference(module);
    bindings::bind_trellis(module);
    bindings::bind_trellis_design(module);
    bindings::bind_burst_format(module);
    bindings::bind_bursts(module);
    bindings::bind_packets(module);
    bindings::bind_large_detection(module);
    bindings::bind_sync(module);
}
