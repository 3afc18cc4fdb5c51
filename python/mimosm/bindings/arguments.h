/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads Python arguments, so that a wrong one raises a ValueError that names it. */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/codebook.h>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::mimosm::bindings {

namespace py = pybind11;
using namespace pybind11::literals;

using argument = const py::object&;
using without_gil = py::call_guard<py::gil_scoped_release>;

template <typename T>
using dense_array = py::array_t<T, py::array::c_style | py::array::forcecast>;

/* Throws "<name> must be <expected>, not <value>". */
[[noreturn]] void refuse(const std::string& name, const std::string& expected, py::handle value);

/* A float counts if it is whole, as 1e3 is. The core checks the range. */
int to_int(const char* name, py::handle value);
uint64_t to_unsigned(const char* name, py::handle value);
double to_real(const char* name, py::handle value);
bool to_bool(const char* name, py::handle value);
std::string to_text(const char* name, py::handle value);

/* Any array of numbers whose dtype is one of `kinds`, as NumPy spells them. */
py::array to_array(const std::string& name, py::handle value, const char* kinds,
                   const std::string& expected);
std::string shape_text(const py::array& array);

/* A codebook, or the name of one. */
codebook::sptr to_codebook(py::handle value);
channel_stats::sptr to_stats(py::handle value);

void bind_frame_block(py::module_& module);
void bind_modulation(py::module_& module);
void bind_channel(py::module_& module);
void bind_detection(py::module_& module);

} // namespace gr::mimosm::bindings
