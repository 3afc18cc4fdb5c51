/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"

namespace gr::mimosm {

mimosm_noise to_core(const noise_model& noise, flat_matrix& storage)
{
    if (const auto* variance = std::get_if<double>(&noise))
        return { MIMOSM_NOISE_WHITE, *variance, nullptr, 0 };
    const auto* matrix = std::get_if<complex_matrix>(&noise);
    if (!matrix)
        return { MIMOSM_NOISE_UNKNOWN, 0, nullptr, 0 };
    storage = flatten(*matrix, "noise_var", matrix->size(), matrix->size());
    return { MIMOSM_NOISE_COLOURED, 0, storage.data(), matrix->size() };
}

std::vector<const mimosm_channel_stats*> to_core(const channel_models& models)
{
    std::vector<const mimosm_channel_stats*> cores;
    for (const auto& stats : models)
        cores.push_back(core_of(stats));
    return cores;
}

tracker_config::tracker_config(const pilot_grid::sptr& grid, const channel_models& stats,
                               const noise_model& noise, const tracking_options& options)
    : d_models(to_core(stats)), d_config{ core_of(grid),       d_models.data(),
                                          d_models.size(),     to_core(noise, d_covariance),
                                          options.window,      options.noise_frames,
                                          options.model_frames }
{
}

std::string odd_gains_message(const double* gains, size_t n_rx)
{
    std::string levels;
    for (size_t r = 0; r < n_rx; r++)
        levels += fmt::format("{}{:+.0f}", r ? ", " : "", 10 * std::log10(gains[r]));
    return fmt::format(
        "the gain of the pilots is {} dB against stats, antenna by antenna, so the "
        "receiver measures the gains instead. To rely on stats, scale the input to a "
        "mean power of 1, and give unequal antennas link_powers",
        levels);
}

std::vector<size_t> data_tag_offsets(const pilot_grid& grid, size_t slots, size_t items,
                                     size_t frames)
{
    const mimosm_pilot_grid_values& values = grid.values();
    const size_t groups = values.n_data / slots;
    std::vector<size_t> offsets(frames * values.size);
    for (size_t i = 0; i < frames * values.n_data; i++)
        offsets[i / values.n_data * values.size + values.data_elements[i % values.n_data]] =
            i / slots * items;
    size_t next = (frames * groups - 1) * items;
    for (size_t element = offsets.size(); element-- > 0;) {
        if (values.config.data_mask[element % values.size])
            next = offsets[element];
        offsets[element] = element % values.size ? next : element / values.size * groups * items;
    }
    return offsets;
}

frame_block::port_layout estimate_ports(const pilot_grid& grid, int n_rx, bool keep_pilots,
                                        size_t frames)
{
    const size_t items = frames * (keep_pilots ? grid.size() : grid.n_data());
    frame_block::port_layout layout;
    layout.outputs = { port_group::signals("rx", items, n_rx),
                       port_group::matrices("csi", items, n_rx, grid.n_tx()) };
    if (!keep_pilots)
        layout.tag_offsets = data_tag_offsets(grid, 1, 1, frames);
    return layout;
}

frame_block::port_layout burst_ports(const pilot_grid& grid, size_t n_rx, bool keep_pilots,
                                     bool takes_csi, std::initializer_list<const char*> reports)
{
    auto layout = estimate_ports(grid, static_cast<int>(n_rx), keep_pilots);
    layout.inputs = { port_group::signals("rx", grid.size(), n_rx) };
    if (takes_csi)
        layout.inputs.push_back(port_group::matrices("csi", grid.size(), n_rx, grid.n_tx()));
    for (const char* name : reports)
        layout.outputs.push_back(port_group::reals(name, 1));
    layout.frame_uses = grid.size();
    layout.realigns = true;
    return layout;
}

} // namespace gr::mimosm
