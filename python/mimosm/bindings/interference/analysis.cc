/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include "core_call.h"
#include <gnuradio/mimosm/core/irc_bounds.h>
#include <gnuradio/mimosm/core/irc_preprocessor.h>

namespace gr::mimosm::bindings {

using complex_array = dense_array<std::complex<double>>;

/* An array of this shape, in which −1 is any length. */
template <typename Array = complex_array>
Array shaped(const char* name, argument value, const std::string& expected,
             const std::vector<py::ssize_t>& shape)
{
    const py::array array = to_array(name, value, "iufc", expected);
    bool fits = static_cast<size_t>(array.ndim()) == shape.size();
    for (size_t axis = 0; fits && axis < shape.size(); axis++)
        fits = shape[axis] < 0 || shape[axis] == array.shape()[axis];
    if (!fits)
        throw py::value_error(std::string(name) + " must be " + expected + ", not of the shape " +
                              shape_text(array));
    return Array(array);
}

std::vector<complex_matrix> to_subspaces(argument value)
{
    if (value.is_none())
        return {};
    const auto words = shaped("words", value, "an array [word, n_rx, outputs]", { -1, -1, -1 });
    if (words.size() == 0)
        refuse("words", "one or more matrices, or None", value);
    return words.attr("tolist")().cast<std::vector<complex_matrix>>();
}

py::array sinr(argument wanted, argument assumed, double noise_var, argument actual)
{
    const auto h = shaped("h", wanted, "an array [channel, n_rx]", { -1, -1 });
    const std::vector<py::ssize_t> shape{ h.shape(0), h.shape(1) };
    const auto designed = shaped("assumed", assumed, "an array like h", shape);
    const auto present =
        actual.is_none() ? designed : shaped("actual", actual, "an array like h", shape);
    py::array_t<double> result(shape[0]);
    for (py::ssize_t i = 0; i < shape[0]; i++)
        core_call(mimosm_irc_sinr, static_cast<int>(shape[1]), h.data(i), designed.data(i),
                  present.data(i), noise_var, result.mutable_data(i));
    return result;
}

py::array genie(argument known_rx, argument known_tx, argument rx, argument wanted,
                argument interfering, double noise_var, double interferer_var)
{
    const auto own = shaped("wanted", wanted, "an array [point, n_tx]", { -1, -1 });
    const auto other = shaped("interfering", interfering, "an array [point, n_tx]", { -1, -1 });
    const auto seen =
        shaped("known_rx", known_rx, "an array [block, n_rx, element]", { -1, -1, -1 });
    const auto sent = shaped("known_tx", known_tx,
                             "an array [block, both cells' antennas, element] that fits known_rx",
                             { seen.shape(0), own.shape(1) + other.shape(1), seen.shape(2) });
    const auto y = shaped<dense_array<gr_complex>>(
        "rx", rx, "an array [block, n_rx, element] that fits known_rx",
        { seen.shape(0), seen.shape(1), -1 });
    mimosm_genie_block block{ static_cast<int>(seen.shape(1)),
                              static_cast<int>(own.shape(1)),
                              static_cast<int>(other.shape(1)),
                              noise_var,
                              interferer_var,
                              static_cast<size_t>(seen.shape(2)),
                              static_cast<size_t>(own.shape(0)),
                              static_cast<size_t>(other.shape(0)),
                              nullptr,
                              nullptr,
                              own.data(),
                              other.data() };
    py::array_t<uint16_t> labels({ y.shape(0), y.shape(2) });
    released([&] {
        for (py::ssize_t i = 0; i < y.shape(0); i++) {
            block.known_rx = seen.data(i);
            block.known_tx = sent.data(i);
            core_call(mimosm_irc_genie, &block, y.data(i), static_cast<size_t>(y.shape(2)),
                      labels.mutable_data(i));
        }
    });
    return labels;
}

py::array pack(int n_rx, int outputs, int size, uint64_t seed)
{
    const auto room = [](int length, int most) {
        return std::clamp(length, 1, most);
    }; // the core refuses the rest
    complex_array words({ room(size, 256), room(n_rx, 16), room(outputs, 16) });
    double distance = 0;
    released([&] {
        core_call(mimosm_pack_subspaces, n_rx, outputs, size, seed, words.mutable_data(),
                  &distance);
    });
    return words;
}

} // namespace gr::mimosm::bindings
