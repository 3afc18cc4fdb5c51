/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"

namespace gr::mimosm::bindings {

std::vector<int> to_prefix(argument value)
{
    const py::array lengths = to_array("prefix", value, "iuf", "a length or a list of lengths");
    return lengths.ndim() ? to_list("prefix", value, to_int)
                          : std::vector{ to_int("prefix", lengths.attr("item")()) };
}

} // namespace gr::mimosm::bindings
