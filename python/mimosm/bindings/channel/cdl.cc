/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/cdl.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace gr::mimosm::bindings {

constexpr std::array<const char*, MIMOSM_CDL_ANGLES> angle_names{ "aod", "aoa", "zod", "zoa" };

/* A number counts as a list of one. */
std::vector<double> to_numbers(const char* name, argument value, size_t least, size_t most,
                               const char* expected)
{
    const dense_array<double> array(to_array(name, value, "iuf", expected));
    const auto count = static_cast<size_t>(array.size());
    if (array.ndim() > 1 || count < least || count > most)
        refuse(name, expected, value);
    return { array.data(), array.data() + count };
}

std::shared_ptr<panel> make_panel(int rows, int columns, argument slants, std::string pattern,
                                  argument orientation, argument spacing)
{
    std::transform(pattern.begin(), pattern.end(), pattern.begin(),
                   [](unsigned char letter) { return std::tolower(letter); });
    const auto steps =
        to_numbers("spacing", spacing, 1, 2, "(vertical, horizontal) in wavelengths");
    panel array{
        rows,    columns, to_numbers("slants", slants, 1, MIMOSM_MAX_SLANTS, "one or two angles"),
        pattern, {},      { steps.front(), steps.back() }
    };
    if (!orientation.is_none()) {
        const auto turn = to_numbers("orientation", orientation, 3, 3, "(bearing, downtilt, roll)");
        array.orientation = { turn[0], turn[1], turn[2] };
    }
    array.core();
    return std::make_shared<panel>(array);
}

cdl::sptr make_cdl(const std::string& profile, const panel& base, const panel& terminal,
                   double delay_spread, double doppler, argument direction, bool uplink,
                   double samp_rate, double k_factor, bool normalise, argument aod, argument aoa,
                   argument zod, argument zoa)
{
    auto travel = to_numbers("direction", direction, 1, 2, "an azimuth, or (azimuth, zenith)");
    travel.resize(2, 90);
    cdl_scaling scaling{ k_factor, normalise };
    const std::array angles{ aod, aoa, zod, zoa };
    for (size_t i = 0; i < angles.size(); i++) {
        if (angles.at(i).is_none())
            continue;
        const auto pair = to_numbers(angle_names.at(i), angles.at(i), 2, 2, "(mean, spread)");
        scaling.angles.at(i) = { pair[0], pair[1] };
    }
    return cdl::make(profile, base, terminal, delay_spread, doppler, { travel[0], travel[1] },
                     uplink, samp_rate, scaling);
}

template <typename List>
py::object as_tuple(const List& list)
{
    const py::object listed = py::cast(list);
    return listed.is_none() ? listed : py::tuple(listed);
}

py::object wanted(const cdl& channel, mimosm_cdl_angle angle)
{
    const auto& pair = channel.given().scaling.angles.at(angle);
    return pair ? py::make_tuple(pair->mean, pair->spread) : py::object(py::none());
}

py::dict resulting_angles(const cdl& channel)
{
    py::dict angles;
    for (size_t i = 0; i < angle_names.size(); i++)
        angles[angle_names.at(i)] =
            py::make_tuple(channel.values().angles[i].mean, channel.values().angles[i].spread);
    return angles;
}

/* Short enough for a block in Companion. */
py::str caption(const panel& array)
{
    return py::str("{}x{}x{} {}")
        .format(array.rows, array.columns, array.slants.size(), array.pattern);
}

py::str caption(const cdl& channel)
{
    return py::str("{}tx {}rx cdl-{}, {:+.1f} dB")
        .format(channel.n_tx(), channel.n_rx(), channel.given().profile,
                10 * std::log10(channel.values().gain));
}

/* For a description that has each argument as an attribute. */
void compare_by_arguments(const py::object& type)
{
    const auto arguments = [](argument self) {
        py::dict named;
        const py::object signature =
            py::module_::import("inspect").attr("signature")(py::type::of(self));
        for (const auto name : signature.attr("parameters"))
            named[name] = self.attr(name);
        return named;
    };
    const auto recipe = [=](argument self) -> py::object {
        return py::make_tuple(py::type::of(self), py::tuple(arguments(self).attr("values")()));
    };
    py::options options;
    options.disable_function_signatures(); // they would show the arguments as objects
    const auto define = [&](const char* name, auto call) {
        type.attr(name) = py::cpp_function(call, py::name(name), py::is_method(type));
    };
    define("__reduce__", recipe);
    define("__hash__", [=](argument self) { return py::hash(recipe(self)); });
    define("__eq__", [=](argument self, argument other) {
        return py::type::of(other).is(py::type::of(self)) && recipe(self).equal(recipe(other));
    });
    define("__repr__", [=](argument self) {
        py::list parts;
        for (const auto& [name, value] : arguments(self))
            parts.append(py::str("{}={!r}").format(name, value));
        return py::str("{}({})").format(py::type::of(self).attr("__name__"),
                                        py::str(", ").attr("join")(parts));
    });
}

/* The `stats` of a fading source. */
channel_stats::sptr to_fading(argument value)
{
    if (py::isinstance<cdl>(value))
        return value.cast<const cdl&>().rays();
    return to_description<channel_stats>("stats", value, "channel_stats or a mimosm.cdl");
}

panel to_panel(const char* name, argument value)
{
    if (!py::isinstance<panel>(value))
        refuse(name, "a mimosm.panel", value);
    return value.cast<panel>();
}

} // namespace gr::mimosm::bindings
