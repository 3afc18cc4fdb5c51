/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads Python arguments, so that a wrong one raises a ValueError that names it. */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/pilot_receiver.h>
#include <gnuradio/mimosm/precoder_codebook.h>
#include <gnuradio/mimosm/trellis_code.h>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::mimosm::bindings {

namespace py = pybind11;
using namespace pybind11::literals;

using argument = const py::object&;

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

template <typename T>
std::optional<T> to_optional(const char* name, py::handle value, T (*read)(const char*, py::handle))
{
    return value.is_none() ? std::nullopt : std::optional<T>(read(name, value));
}

/* An object of the class mimosm.<type>. */
template <typename Description>
typename Description::sptr to_description(const char* name, py::handle value, const char* type)
{
    if (!py::isinstance<Description>(value))
        refuse(name, std::string("a mimosm.") + type, value);
    return value.cast<typename Description::sptr>();
}

/* Any array of numbers whose dtype is one of `kinds`, as NumPy spells them. */
py::array to_array(const std::string& name, py::handle value, const char* kinds,
                   const std::string& expected);
std::string shape_text(const py::array& array);
/* True if it has only 0 and 1. */
bool holds_bits(const py::array& array);
complex_matrix to_matrix(const char* name, argument value, const char* expected);

/* Reads each element of a list, a range or an array of one axis. */
template <typename Read>
auto to_list(const char* name, argument value, Read read)
{
    const py::array array = to_array(name, value, "iuf", "a list of numbers");
    if (array.ndim() != 1)
        refuse(name, "a list of numbers", value);
    std::vector<decltype(read(name, value))> list;
    for (const auto element : array.attr("tolist")())
        list.push_back(read(name, element));
    return list;
}

/* Real values [rows][columns], from any array that broadcasts to that. None is empty. */
std::vector<double> to_links(const char* name, argument value, int rows, int columns);
/* FFT bins, or a grid's. None is empty. */
std::vector<int> to_subcarriers(argument value);

/* A codebook, or the name of one. */
codebook::sptr to_codebook(py::handle value);
/* A trellis code, or the name of one. */
trellis_code::sptr to_code(py::handle value);
channel_stats::sptr to_stats(py::handle value);
/* None is null. */
precoder_codebook::sptr to_words(py::handle value);
channel_models to_models(argument value);
noise_model to_noise(argument value);

/* The inputs of `process`, checked and dense. */
struct input_arrays {
    input_arrays(const std::vector<port_group>& groups, const py::tuple& given);

    std::vector<py::array> arrays; // keeps converted inputs alive
    std::vector<size_t> lengths;
    gr_vector_const_void_star ports;
};

} // namespace gr::mimosm::bindings
