/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/measured_source.h>

namespace gr::mimosm::bindings {

measured_source::sptr make_measured(argument file, argument axes, argument variable, bool normalise,
                                    argument datatype)
{
    const auto read = py::module_::import("gnuradio.mimosm.files.arrays").attr("load_channels");
    const dense_array<gr_complex> matrices(read(file, axes, variable, normalise, datatype));
    return measured_source::make({ matrices.data(), matrices.data() + matrices.size() },
                                 static_cast<int>(matrices.shape(1)),
                                 static_cast<int>(matrices.shape(2)));
}

} // namespace gr::mimosm::bindings
