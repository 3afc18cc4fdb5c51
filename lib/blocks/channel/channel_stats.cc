/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/channel_stats.h>

namespace gr::mimosm {

namespace {

/* The result points into `given` and `storage`. */
mimosm_correlation to_core(const correlation& given, const std::string& name, flat_matrix& storage)
{
    mimosm_correlation result{};
    if (const auto* coefficient = std::get_if<std::complex<double>>(&given)) {
        result.coefficient = *coefficient;
    } else if (const auto* matrix = std::get_if<complex_matrix>(&given)) {
        storage = flatten(*matrix, name, matrix->size(), matrix->size());
        result.kind = MIMOSM_CORRELATION_MATRIX;
        result.matrix = storage.data();
        result.order = matrix->size();
    } else if (const auto* text = std::get_if<std::string>(&given)) {
        result.kind = MIMOSM_CORRELATION_NAME;
        result.name = text->c_str();
    } else {
        const auto& array = std::get<linear_array>(given);
        result.kind = MIMOSM_CORRELATION_ARRAY;
        result.array = { array.spacing, array.angle, array.spread, array.shape.c_str() };
    }
    return result;
}

mimosm_profile to_core(const std::variant<std::string, delay_profile>& given, double delay_spread)
{
    if (const auto* name = std::get_if<std::string>(&given))
        return { name->c_str(), delay_spread, 0, nullptr, nullptr };
    const auto& [delays, powers_db] = std::get<delay_profile>(given);
    if (delays.empty() || delays.size() != powers_db.size())
        throw std::invalid_argument(
            "profile must have one or more delays and as many powers_db, not " +
            std::to_string(delays.size()) + " and " + std::to_string(powers_db.size()));
    return { nullptr, delay_spread, delays.size(), delays.data(), powers_db.data() };
}

const double* per_link(const std::string& name, const std::vector<double>& values, int n_rx,
                       int n_tx)
{
    if (!values.empty() && static_cast<int64_t>(values.size()) != int64_t{ n_rx } * n_tx)
        throw std::invalid_argument(name + " must have n_rx x n_tx values, not " +
                                    std::to_string(values.size()));
    return values.empty() ? nullptr : values.data();
}

} // namespace

channel_stats::sptr channel_stats::make(int n_tx, int n_rx, const correlation& tx_corr,
                                        const correlation& rx_corr, double k_factor, double doppler,
                                        const std::variant<std::string, delay_profile>& profile,
                                        double samp_rate, double delay_spread,
                                        const std::optional<complex_matrix>& los,
                                        std::optional<double> los_doppler, double path_corr,
                                        const std::vector<double>& link_powers,
                                        const std::vector<double>& link_dopplers)
{
    const mimosm_channel_details details{ path_corr,
                                          per_link("link_powers", link_powers, n_rx, n_tx),
                                          per_link("link_dopplers", link_dopplers, n_rx, n_tx) };
    flat_matrix tx_entries, rx_entries, los_entries;
    if (los && n_rx > 0 && n_tx > 0)
        los_entries = flatten(*los, "los (n_rx x n_tx)", n_rx, n_tx);
    const mimosm_channel_stats_config config{ n_tx,
                                              n_rx,
                                              to_core(tx_corr, "tx_corr", tx_entries),
                                              to_core(rx_corr, "rx_corr", rx_entries),
                                              k_factor,
                                              doppler,
                                              to_core(profile, delay_spread),
                                              samp_rate,
                                              los ? los_entries.data() : nullptr,
                                              pointer_to(los_doppler) };
    auto core = core_create(mimosm_channel_stats_create_detailed, mimosm_channel_stats_destroy,
                            &config, &details);
    const spatial_stats own{ tx_corr, rx_corr, k_factor, los, link_powers };
    const auto again = [=](const spatial_stats* other, double speed) {
        const spatial_stats& space = other ? *other : own;
        return make(n_tx, n_rx, space.tx_corr, space.rx_corr, space.k_factor, speed, profile,
                    samp_rate, delay_spread, space.los, los_doppler, path_corr, space.link_powers,
                    link_dopplers);
    };
    return sptr(new channel_stats(std::move(core), again));
}

channel_stats::sptr channel_stats::with_doppler(double doppler) const
{
    return d_remake(nullptr, doppler);
}

channel_stats::sptr channel_stats::with_space(const spatial_stats& space) const
{
    return d_remake(&space, values().doppler);
}

std::vector<channel_stats::sptr> channel_stats::lte_models(int n_tx, int n_rx, double samp_rate)
{
    std::vector<sptr> models;
    for (const std::string profile : { "epa", "eva", "etu" })
        for (const double doppler : { 18.5, 278.0, 556.0 })
            for (const std::string level : { "low", "medium", "high" })
                models.push_back(make(n_tx, n_rx, level, level, 0, doppler, profile, samp_rate));
    return models;
}

std::vector<std::string> channel_stats::profile_names() { return core_names(mimosm_profile_name); }

} // namespace gr::mimosm
