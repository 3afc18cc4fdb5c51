/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/frequency_shift.h>

namespace gr::mimosm::bindings {

void bind_sync(py::module_& module)
{
    block_class<frequency_shift>(
        module, "frequency_shift",
        R"(Moves each antenna by its own frequency, in the unit of samp_rate.

With the FFT size as samp_rate, that unit is the subcarrier spacing.)")
        .def(py::init([](argument shifts, argument samp_rate) {
                 return frequency_shift::make(to_list("shifts", shifts, to_real),
                                              to_real("samp_rate", samp_rate));
             }),
             "shifts"_a, "samp_rate"_a = 1);
}

} // namespace gr::mimosm::bindings
