/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include "core_call.h"
#include <gnuradio/mimosm/core/irc_bounds.h>
#include <gnuradio/mimosm/demapper.h>
#include <gnuradio/mimosm/irc.h>

namespace gr::mimosm::bindings {

namespace {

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

py::array sinr(argument wanted, argument assumed, argument noise_var, argument actual)
{
    const auto h = shaped("h", wanted, "an array [channel, n_rx]", { -1, -1 });
    const std::vector<py::ssize_t> shape{ h.shape(0), h.shape(1) };
    const auto designed = shaped("assumed", assumed, "an array like h", shape);
    const auto present =
        actual.is_none() ? designed : shaped("actual", actual, "an array like h", shape);
    const double noise = to_real("noise_var", noise_var);
    py::array_t<double> result(shape[0]);
    for (py::ssize_t i = 0; i < shape[0]; i++)
        core_call(mimosm_irc_sinr, static_cast<int>(shape[1]), h.data(i), designed.data(i),
                  present.data(i), noise, result.mutable_data(i));
    return std::move(result);
}

py::array genie(argument known_rx, argument known_tx, argument rx, argument wanted,
                argument interfering, argument noise_var, argument interferer_var)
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
                              to_real("noise_var", noise_var),
                              to_real("interferer_var", interferer_var),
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
    return std::move(labels);
}

py::array pack(argument n_rx, argument outputs, argument size, argument seed)
{
    const int rows = to_int("n_rx", n_rx), columns = to_int("outputs", outputs),
              count = to_int("size", size);
    const uint64_t start = to_unsigned("seed", seed);
    const auto room = [](int length, int most) {
        return std::clamp(length, 1, most);
    }; // the core refuses the rest
    complex_array words({ room(count, 256), room(rows, 16), room(columns, 16) });
    double distance = 0;
    released([&] {
        core_call(mimosm_pack_subspaces, rows, columns, count, start, words.mutable_data(),
                  &distance);
    });
    return std::move(words);
}

void bind_analysis(py::module_& module)
{
    module.def(
        "irc_sinr", &sinr, "h"_a, "assumed"_a, "noise_var"_a, "actual"_a = py::none(),
        R"(The SINR of IRC for each channel h [channel, n_rx], designed against the interferer `assumed`.

`actual` is the interferer's channel on the element, such as a column under its unprecoded pilot.)");
    module.def(
        "irc_genie", &genie, "known_rx"_a, "known_tx"_a, "rx"_a, "wanted"_a, "interfering"_a,
        "noise_var"_a, "interferer_var"_a,
        R"(The optimum decisions [block, element] on rx, given what both cells sent on the known elements.

The first three are [block, antenna, element]; known_tx has our antennas, and then the neighbour's.
wanted and interfering list each cell's precoded points, [point, antenna].)");
    module.def(
        "pack_subspaces", &pack, "n_rx"_a, "outputs"_a, "size"_a, "seed"_a = 0,
        "Words [size, n_rx, outputs] for irc_preprocessor, spread apart in chordal distance.");
}

} // namespace

void bind_interference(py::module_& module)
{
    bind_analysis(module);

    block_class<irc_receiver>(
        module, "irc_receiver",
        R"(rx, csi (both for every element) -> symbols, variance, and for each frame window, inr.

window: the pilots that a covariance is averaged over; 0 chooses it for each frame.
method: 'moving' takes the nearest pilots. The baselines are 'blocks', 'all' and 'none'.
loading: 'noise', or the thesis's 'condition'.
whiten: the first outputs are rx and csi of the data, with white noise of variance 1.
prefix, fft_size: the choice of the window assumes paths that fill this prefix.)")
        .def(py::init([](argument grid, argument n_rx, argument noise_var, argument window,
                         argument method, argument loading, argument whiten, argument prefix,
                         argument fft_size) {
                 return irc_receiver::make(to_grid(grid), to_int("n_rx", n_rx),
                                           to_real("noise_var", noise_var),
                                           to_int("window", window), to_text("method", method),
                                           to_text("loading", loading), to_bool("whiten", whiten),
                                           to_int("prefix", prefix), to_int("fft_size", fft_size));
             }),
             "grid"_a, "n_rx"_a, "noise_var"_a, "window"_a = 0, "method"_a = "moving",
             "loading"_a = "noise", "whiten"_a = false, "prefix"_a = 72, "fft_size"_a = 1024)
        .def(
            "window_for",
            [](const irc_receiver& block, argument inr) {
                return block.window_for(to_real("inr", inr));
            },
            "inr"_a, "The window that it takes at this linear interference-to-noise ratio.")
        .def(
            "mse",
            [](const irc_receiver& block, argument interferer_var, argument power_var) {
                const double power = to_real("interferer_var", interferer_var),
                             spread = to_real("power_var", power_var);
                return released([&] { return block.mse(power, spread); });
            },
            "interferer_var"_a, "power_var"_a = 0,
            "The covariance's mean squared error with a fixed window. power_var is that of the "
            "interferer's |x|^2.")
        .def("set_noise_var", real_setter("noise_var", &irc_receiver::set_noise_var),
             "noise_var"_a);

    block_class<rb_receiver>(module, "rb_receiver",
                             R"(rx (whole frames), precoder [frame, n_tx, 1] -> symbols, variance.

One precoded stream, under a cell with the grid `neighbour`. Each `width` subcarriers have one channel.
method: 'mrc', 'irc', 'irc-dl', 'ls-c' or 'lmmse-c'. The last needs interferer_var.)")
        .def(py::init([](argument grid, argument neighbour, argument n_rx, argument noise_var,
                         argument method, argument interferer_var, argument width) {
                 if (!py::isinstance<pilot_grid>(neighbour))
                     refuse("neighbour", "a mimosm.pilot_grid", neighbour);
                 return rb_receiver::make(
                     to_grid(grid), to_grid(neighbour), to_int("n_rx", n_rx),
                     to_real("noise_var", noise_var), to_text("method", method),
                     to_real("interferer_var", interferer_var), to_int("width", width));
             }),
             "grid"_a, "neighbour"_a, "n_rx"_a, "noise_var"_a, "method"_a = "irc-dl",
             "interferer_var"_a = 1, "width"_a = 12)
        .def("set_noise_var", real_setter("noise_var", &rb_receiver::set_noise_var), "noise_var"_a)
        .def("set_interferer_var", real_setter("interferer_var", &rb_receiver::set_interferer_var),
             "interferer_var"_a);

    block_class<irc_preprocessor>(
        module, "irc_preprocessor",
        R"(rx, csi (both for every element) -> the same for `outputs` antennas, and each frame's index.

It takes the best combination for a flat channel, or the one of `words` [word, n_rx, outputs] with the
highest SINR. pack_subspaces makes such words.)")
        .def(py::init([](argument grid, argument n_rx, argument noise_var, argument outputs,
                         argument words) {
                 return irc_preprocessor::make(to_grid(grid), to_int("n_rx", n_rx),
                                               to_real("noise_var", noise_var),
                                               to_int("outputs", outputs), to_subspaces(words));
             }),
             "grid"_a, "n_rx"_a, "noise_var"_a, "outputs"_a = 2, "words"_a = py::none())
        .def("set_noise_var", real_setter("noise_var", &irc_preprocessor::set_noise_var),
             "noise_var"_a);

    block_class<demapper>(module, "demapper",
                          "symbols, variance (one port per antenna each) -> bits or soft bits.")
        .def(py::init([](argument book, argument soft, argument llr_scale, argument llr_clip) {
                 return demapper::make(to_codebook(book), to_bool("soft", soft),
                                       to_real("llr_scale", llr_scale), to_clip(llr_clip));
             }),
             "codebook"_a, "soft"_a = false, "llr_scale"_a = 1, "llr_clip"_a = py::none());
}

} // namespace gr::mimosm::bindings
