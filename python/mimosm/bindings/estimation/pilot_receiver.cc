/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/pilot_receiver.h>

namespace gr::mimosm::bindings {

py::dict state(const pilot_receiver& block)
{
    const auto now = released([&] { return block.state(); });
    return py::dict("model"_a = now.model, "noise_var"_a = now.noise_var, "misfit"_a = now.misfit,
                    "costs"_a = now.costs, "counts"_a = now.counts);
}

} // namespace gr::mimosm::bindings
