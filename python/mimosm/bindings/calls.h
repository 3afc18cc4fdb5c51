/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the generated bindings and their hand-written parts share.
 *
 * Every method, attribute and function is a call of one C++ type, which takes its arguments in
 * order. So pybind11's templates are compiled once, and _complete.py adds the signatures. */
#pragma once

#include "arguments.h"
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm::bindings {

template <typename Class, typename... Bases>
using bound_class = py::class_<Class, Bases..., std::shared_ptr<Class>>;

void add_call(py::module_& module, const char* name, py::object (*call)(const py::args&));
void add_call(py::module_& module, const char* name, const py::object& call);

/* A call that waits for a block's lock lets other Python threads run meanwhile. */
template <typename Call>
auto released(Call call)
{
    const py::gil_scoped_release release;
    return call();
}

template <typename Call>
py::object to_python(Call call)
{
    using result = decltype(call());
    if constexpr (std::is_void_v<result>)
        return call(), py::none();
    else if constexpr (std::is_base_of_v<py::object, result>)
        return call();
    else
        return py::cast(call());
}

/* A copy, since descriptions are immutable. */
template <typename T, typename... Length>
py::array to_numpy(const T* values, Length... lengths)
{
    return py::array(std::vector<py::ssize_t>{ static_cast<py::ssize_t>(lengths)... }, values);
}

/* One of the lengths may be -1. */
template <typename T, typename... Length>
py::array to_numpy(const std::vector<T>& values, Length... lengths)
{
    return to_numpy(values.data(), values.size()).attr("reshape")(lengths...);
}

} // namespace gr::mimosm::bindings
