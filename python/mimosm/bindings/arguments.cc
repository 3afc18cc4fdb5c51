/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "arguments.h"

#include <cmath>
#include <cstring>
#include <limits>

namespace gr::mimosm::bindings {

void refuse(const std::string& name, const std::string& expected, py::handle value)
{
    const auto shown = py::module_::import("reprlib").attr("repr")(value).cast<std::string>();
    throw py::value_error(name + " must be " + expected + ", not " + shown);
}

namespace {

bool is_a(py::handle value, const char* number_class)
{
    return py::isinstance(value, py::module_::import("numbers").attr(number_class));
}

template <typename T>
T to_whole(const char* name, py::handle value, const char* expected)
{
    const bool whole =
        is_a(value, "Integral") || (is_a(value, "Real") && std::fmod(value.cast<double>(), 1) == 0);
    if (whole) {
        const py::int_ number(py::reinterpret_borrow<py::object>(value));
        if (number >= py::int_(std::numeric_limits<T>::min()) &&
            number <= py::int_(std::numeric_limits<T>::max()))
            return number.cast<T>();
    }
    refuse(name, expected, value);
}

} // namespace

int to_int(const char* name, py::handle value)
{
    return to_whole<int>(name, value, "a whole number below 2^31");
}

uint64_t to_unsigned(const char* name, py::handle value)
{
    return to_whole<uint64_t>(name, value, "a whole number from 0 to 2^64 - 1");
}

double to_real(const char* name, py::handle value)
{
    if (is_a(value, "Real"))
        return value.cast<double>();
    const py::array array = to_array(name, value, "iuf", "a real number");
    if (array.ndim() != 0)
        refuse(name, "a real number", value);
    return array.attr("item")().cast<double>();
}

bool to_bool(const char* name, py::handle value)
{
    const py::array array = to_array(name, value, "biu", "True or False");
    if (array.ndim() != 0)
        refuse(name, "True or False", value);
    return py::bool_(array.attr("item")());
}

std::string to_text(const char* name, py::handle value)
{
    if (!py::isinstance<py::str>(value) || !value.attr("isascii")().cast<bool>() ||
        !value.attr("isprintable")().cast<bool>())
        refuse(name, "a name in plain ASCII", value);
    return value.cast<std::string>();
}

py::array to_array(const std::string& name, py::handle value, const char* kinds,
                   const std::string& expected)
{
    auto array = py::array::ensure(value);
    // NumPy gives an empty list the type float.
    if (!array || !(std::strchr(kinds, array.dtype().kind()) ||
                    (array.size() == 0 && array.dtype().kind() == 'f')))
        refuse(name, expected, value);
    return array;
}

std::string shape_text(const py::array& array) { return py::str(array.attr("shape")); }

codebook::sptr to_codebook(py::handle value)
{
    if (py::isinstance<py::str>(value))
        return codebook::make(to_text("codebook", value));
    if (!py::isinstance<codebook>(value))
        refuse("codebook", "a mimosm.codebook or the name of one", value);
    return value.cast<codebook::sptr>();
}

channel_stats::sptr to_stats(py::handle value)
{
    if (!py::isinstance<channel_stats>(value))
        refuse("stats", "a mimosm.channel_stats", value);
    return value.cast<channel_stats::sptr>();
}

} // namespace gr::mimosm::bindings
