/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"

#include "declared.inc"

namespace gr::mimosm::bindings {

void bind_design_tools(py::module_& module);
void bind_private(py::module_& module);

void add_call(py::module_& module, const char* name, const py::object& call)
{
    module.attr("_calls")[name] = call;
}

void add_call(py::module_& module, const char* name, py::object (*call)(const py::args&))
{
    add_call(module, name, py::cpp_function(call));
}

} // namespace gr::mimosm::bindings

PYBIND11_MODULE(mimosm_python, module)
{
    using namespace gr::mimosm::bindings;

    // GNU Radio's block classes must be registered before ours derive from them.
    py::module_::import("gnuradio.gr");

    module.attr("__version__") = MIMOSM_VERSION;
    module.attr("_calls") = py::dict();
    bind_declared(module);
    bind_design_tools(module);
    bind_private(module);
    py::module_::import("gnuradio.mimosm._complete").attr("complete")(module);
}
