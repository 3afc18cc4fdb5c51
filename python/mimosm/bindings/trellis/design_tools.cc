/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The C core's design tools. design.py gives them their public form. */
#include "calls.h"
#include "core_call.h"
#include <gnuradio/mimosm/core/trellis_design.h>

namespace gr::mimosm::bindings {

namespace {

/* A mimosm_link_quality, and what it points into. */
struct link_quality {
    link_quality(argument stats, argument noise_var, argument given_errors)
        : description(to_stats(stats)),
          errors(to_links("error_vars", given_errors, description->n_rx(), description->n_tx()))
    {
        errors.resize(static_cast<size_t>(description->n_rx()) * description->n_tx());
        core_call(mimosm_link_quality_of, description->core(), errors.data(),
                  to_real("noise_var", noise_var), &core);
    }

    channel_stats::sptr description;
    std::vector<double> errors;
    mimosm_link_quality core{};
};

mimosm_psam to_psam(argument spacing, argument length, double pilot_power, argument slot)
{
    if (!slot.is_none())
        require_range("slot", to_int("slot", slot), 0, INT32_MAX);
    return { to_int("spacing", spacing), to_int("length", length), pilot_power,
             slot.is_none() ? -1 : to_int("slot", slot) };
}

mimosm_event_sum to_sum(argument longest, argument chernoff)
{
    return { to_int("longest", longest), to_bool("chernoff", chernoff) };
}

py::tuple psam(argument stats, argument noise_var, argument spacing, argument length,
               argument pilot_power, argument slot)
{
    const auto channel = to_stats(stats);
    const mimosm_psam pilots = to_psam(spacing, length, to_real("pilot_power", pilot_power), slot);
    require_range("length", pilots.length, 1, MIMOSM_MAX_SPAN);
    py::array_t<double> errors({ channel->n_rx(), channel->n_tx() }),
        taps({ channel->n_rx(), channel->n_tx(), pilots.length });
    core_call(mimosm_psam_design, channel->core(), &pilots, to_real("noise_var", noise_var),
              errors.mutable_data(), taps.mutable_data());
    return py::make_tuple(errors, taps);
}

py::tuple pairwise_error(argument distances, argument stats, argument noise_var,
                         argument error_vars)
{
    const link_quality links(stats, noise_var, error_vars);
    const std::string expected =
        "squared distances [step, " + std::to_string(links.core.n_tx) + " antennas]";
    const dense_array<double> steps(to_array("distances", distances, "iuf", expected));
    if (steps.ndim() != 2 || steps.shape(1) != links.core.n_tx)
        refuse("distances", expected, distances);
    mimosm_path_error result{};
    core_call(mimosm_trellis_pairwise_error, steps.data(), static_cast<size_t>(steps.shape(0)),
              &links.core, &result);
    return py::make_tuple(result.exact, result.asymptotic, result.chernoff, result.lower);
}

double union_bound(argument code, argument stats, argument noise_var, argument error_vars,
                   argument longest, argument chernoff)
{
    const link_quality links(stats, noise_var, error_vars);
    const auto trellis = to_code(code);
    const auto sum = to_sum(longest, chernoff);
    double bound = 0;
    released(
        [&] { core_call(mimosm_trellis_union_bound, trellis->core(), &links.core, sum, &bound); });
    return bound;
}

double best_pilot_power(argument code, argument stats, argument noise_var, argument spacing,
                        argument length, argument slot, argument longest, argument chernoff,
                        argument radiated)
{
    const mimosm_psam pilots = to_psam(spacing, length, 1, slot);
    double power = 0;
    core_call(mimosm_best_pilot_power, to_code(code)->core(), to_stats(stats)->core(), &pilots,
              to_real("noise_var", noise_var), to_sum(longest, chernoff),
              to_bool("radiated", radiated), &power);
    return power;
}

py::tuple capacity_bound(argument estimates, argument noise_var, argument error_vars,
                         argument allocate)
{
    const char* expected = "matrices [..., n_rx, n_tx] of 1 to 64 antennas each";
    const dense_array<std::complex<double>> h(to_array("estimates", estimates, "iufc", expected));
    const py::ssize_t axes = h.ndim();
    if (axes < 2 || h.size() == 0 ||
        std::max(h.shape(axes - 1), h.shape(axes - 2)) > MIMOSM_MAX_ANTENNAS)
        refuse("estimates", expected, estimates);
    const auto n_tx = static_cast<int>(h.shape(axes - 1)),
               n_rx = static_cast<int>(h.shape(axes - 2));
    auto errors = to_links("error_vars", error_vars, 1, n_tx);
    errors.resize(n_tx);
    const mimosm_capacity_config config{ n_tx, n_rx, errors.data(), to_real("noise_var", noise_var),
                                         to_bool("allocate", allocate) };
    std::vector<py::ssize_t> shape(h.shape(), h.shape() + axes - 2);
    py::array_t<double> bits(shape);
    shape.insert(shape.end(), 2, n_tx);
    py::array_t<std::complex<double>> covariances(shape);
    core_call(mimosm_capacity_bound, &config, h.data(), static_cast<size_t>(bits.size()),
              bits.mutable_data(), covariances.mutable_data());
    return py::make_tuple(bits, covariances);
}

/* `report` gets the candidates tried and their number, and may raise to stop the search. */
py::dict search(argument modulation, argument states, argument stats, argument noise_var,
                argument error_vars, argument fixed, argument longest, argument periodic,
                argument candidates, argument seed, argument report)
{
    const link_quality links(stats, noise_var, error_vars);
    const dense_array<int> rows(to_array("fixed", fixed, "iu", "rows of a generator"));
    const mimosm_code_search_config config{ core_call(mimosm_trellis_psk_order,
                                                      to_text("modulation", modulation).c_str()),
                                            to_int("states", states),
                                            links.core,
                                            rows.ndim() == 2 ? static_cast<int>(rows.shape(0)) : -1,
                                            rows.data(),
                                            to_int("longest", longest),
                                            to_bool("periodic", periodic),
                                            to_unsigned("candidates", candidates),
                                            to_unsigned("seed", seed) };
    if (config.fixed_rows > 0 &&
        (rows.shape(1) > 30 || 1 << rows.shape(1) != int64_t{ config.order } * config.states))
        refuse("fixed", "rows with as many digits as this modulation and these states need", fixed);
    const auto core = core_create(mimosm_code_search_create, mimosm_code_search_destroy, &config);
    const mimosm_code_search_state* state = mimosm_code_search_advance(core.get(), 0);
    while (state->tried < state->candidates) {
        released([&] { mimosm_code_search_advance(core.get(), 1 << 12); });
        report(state->tried, state->candidates);
    }
    return py::dict("tried"_a = state->tried, "exhaustive"_a = state->exhaustive,
                    "admissible"_a = state->admissible, "shortest"_a = state->shortest,
                    "costs"_a = std::vector(state->costs, state->costs + state->rounds),
                    "left"_a = std::vector(state->left, state->left + state->rounds),
                    "generators"_a =
                        py::array(std::vector{ state->n_found, links.core.n_tx, state->columns },
                                  state->generators));
}

} // namespace

void bind_design_tools(py::module_& module)
{
    module.def("psam_design", &psam);
    module.def("trellis_pairwise_error", &pairwise_error);
    module.def("trellis_union_bound", &union_bound);
    module.def("best_pilot_power", &best_pilot_power);
    module.def("capacity_bound", &capacity_bound);
    module.def("search_codes", &search);
}

} // namespace gr::mimosm::bindings
