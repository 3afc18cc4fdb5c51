/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "arguments.h"
#include <gnuradio/mimosm/cdl.h>
#include <gnuradio/mimosm/core/bit_packing.h>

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
    if (PyLong_CheckExact(value.ptr())) // asking the abstract classes takes a microsecond
        return true;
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
    if (PyFloat_Check(value.ptr()) || is_a(value, "Real"))
        return value.cast<double>();
    const py::array array = to_array(name, value, "iuf", "a real number");
    if (array.ndim() != 0)
        refuse(name, "a real number", value);
    return array.attr("item")().cast<double>();
}

bool to_bool(const char* name, py::handle value)
{
    if (PyBool_Check(value.ptr()))
        return value.ptr() == Py_True;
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

bool holds_bits(const py::array& array)
{
    const char kind = array.dtype().kind();
    if (array.size() == 0 || kind == 'b')
        return true;
    if (kind == 'u' && array.itemsize() == 1 && (array.flags() & py::array::c_style))
        return mimosm_largest_byte(static_cast<const uint8_t*>(array.data()), array.size()) <= 1;
    if (kind == 'f')
        return py::module_::import("numpy")
            .attr("isin")(array, py::make_tuple(0, 1))
            .attr("all")()
            .cast<bool>();
    return array.attr("max")() <= py::int_(1) &&
           (kind == 'u' || array.attr("min")() >= py::int_(0));
}

complex_matrix to_matrix(const char* name, argument value, const char* expected)
{
    const py::array array = to_array(name, value, "iufc", expected);
    if (array.ndim() != 2)
        refuse(name, expected, value);
    return array.attr("astype")("complex128").attr("tolist")().cast<complex_matrix>();
}

std::vector<double> to_links(const char* name, argument value, int rows, int columns)
{
    if (value.is_none() || std::min(rows, columns) < 1 ||
        std::max(rows, columns) > MIMOSM_MAX_ANTENNAS)
        return {};
    const std::string expected = "real numbers [" + std::to_string(rows) + " receive, " +
                                 std::to_string(columns) +
                                 " transmit antennas], or one row or column of them";
    const dense_array<double> array(to_array(name, value, "iuf", expected));
    const py::ssize_t axes = array.ndim(), width = axes ? array.shape(axes - 1) : 1,
                      height = axes > 1 ? array.shape(0) : 1;
    if (axes > 2 || (width != 1 && width != columns) || (height != 1 && height != rows))
        refuse(name, expected, value);
    std::vector<double> values(static_cast<size_t>(rows) * columns);
    for (int link = 0; link < rows * columns; link++)
        values[link] = array.data()[link / columns % height * width + link % columns % width];
    return values;
}

std::vector<int> to_subcarriers(argument value)
{
    if (value.is_none())
        return {};
    if (py::isinstance<pilot_grid>(value))
        return value.cast<pilot_grid::sptr>()->subcarriers();
    auto bins = to_list("subcarriers", value, to_int);
    if (bins.empty())
        refuse("subcarriers", "one or more FFT bins, or None for all", value);
    return bins;
}

codebook::sptr to_codebook(py::handle value)
{
    if (py::isinstance<py::str>(value))
        return codebook::make(to_text("codebook", value));
    if (!py::isinstance<codebook>(value))
        refuse("codebook", "a mimosm.codebook or the name of one", value);
    return value.cast<codebook::sptr>();
}

trellis_code::sptr to_code(py::handle value)
{
    if (py::isinstance<py::str>(value))
        return trellis_code::make(to_text("code", value));
    if (!py::isinstance<trellis_code>(value))
        refuse("code", "a mimosm.trellis_code or the name of one", value);
    return value.cast<trellis_code::sptr>();
}

channel_stats::sptr to_stats(py::handle value)
{
    if (py::isinstance<cdl>(value))
        throw std::invalid_argument(
            "stats must be a mimosm.channel_stats here, not a cdl. Its attribute .stats is the "
            "nearest one, with which a receiver is mismatched; cdl_channel takes the cdl itself");
    return to_description<channel_stats>("stats", value, "channel_stats");
}

precoder_codebook::sptr to_words(py::handle value)
{
    if (value.is_none())
        return nullptr;
    if (!py::isinstance<precoder_codebook>(value))
        refuse("codebook", "a mimosm.precoder_codebook, or None", value);
    return value.cast<precoder_codebook::sptr>();
}

channel_models to_models(argument value)
{
    if (!py::isinstance<py::iterable>(value) || py::isinstance<py::str>(value))
        return { to_stats(value) };
    channel_models models;
    for (const auto stats : value)
        models.push_back(to_stats(stats));
    return models;
}

noise_model to_noise(argument value)
{
    if (value.is_none())
        return unknown_noise{};
    const char* expected =
        "a number, one for each antenna, a covariance matrix, or None to estimate it";
    const py::array array = to_array("noise_var", value, "iufc", expected);
    if (array.ndim() == 0)
        return to_real("noise_var", value);
    if (array.ndim() == 1 && array.size() <= MIMOSM_MAX_ANTENNAS)
        return to_matrix("noise_var", py::module_::import("numpy").attr("diag")(array), expected);
    return to_matrix("noise_var", value, expected);
}

} // namespace gr::mimosm::bindings
