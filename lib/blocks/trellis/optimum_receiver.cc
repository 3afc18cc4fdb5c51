/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include <gnuradio/mimosm/optimum_receiver.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout optimum_ports(const trellis_code& code, const pilot_grid& grid,
                                       size_t n_rx, size_t packet, bool genie)
{
    const size_t per_step = code.bits();
    frame_block::port_layout layout{ { port_group::signals("rx", grid.size(), n_rx) },
                                     { port_group::bits("bits", packet * per_step) },
                                     grid.size() };
    if (genie)
        layout.inputs.push_back(
            port_group::matrices("csi", grid.values().config.n_subcarriers, n_rx, code.n_tx()));
    layout.realigns = true;
    layout.steady_uses = grid.size();
    layout.tag_offsets = data_tag_offsets(grid, code.values().slots, per_step);
    for (size_t& offset : layout.tag_offsets)
        offset = std::min(offset, (packet - 1) * per_step);
    return layout;
}

} // namespace

optimum_receiver::sptr optimum_receiver::make(const trellis_code::sptr& code,
                                              const pilot_grid::sptr& grid,
                                              const channel_stats::sptr& stats, double noise_var,
                                              const std::string& method, int rank, bool trained,
                                              int window, bool debias)
{
    const mimosm_optimum_config config{ core_of(code),
                                        core_of(grid),
                                        core_of(stats),
                                        noise_var,
                                        choice<mimosm_joint_method>("method", method,
                                                                    { "optimum", "pilots-first",
                                                                      "quasi", "blind", "smoothed",
                                                                      "mmse", "ml", "genie" }),
                                        rank,
                                        trained,
                                        { window, debias } };
    auto core =
        core_create(mimosm_optimum_receiver_create, mimosm_optimum_receiver_destroy, &config);
    return sptr(new optimum_receiver(code, grid, stats->n_rx(), config.method == MIMOSM_JOINT_GENIE,
                                     std::move(core)));
}

optimum_receiver::optimum_receiver(const trellis_code::sptr& code, const pilot_grid::sptr& grid,
                                   int n_rx, bool genie, core_ptr<mimosm_optimum_receiver> core)
    : frame_block(
          "optimum_receiver",
          optimum_ports(*code, *grid, n_rx, mimosm_optimum_receiver_packet(core.get()), genie)),
      d_code(code),
      d_grid(grid),
      d_core(std::move(core))
{
}

void optimum_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_optimum_receiver_set_noise_var, d_core.get(), noise_var);
}

const gr_complex* optimum_receiver::csi(const buffers& io) const
{
    return layout().inputs.size() > 1 ? *io.in<gr_complex>(layout().inputs[0].antennas) : nullptr;
}

std::vector<float> optimum_receiver::metrics(const gr_vector_const_void_star& inputs,
                                             const uint8_t* bits, size_t frames)
{
    if (static_cast<int>(inputs.size()) != input_signature()->max_streams())
        throw std::invalid_argument("metrics needs one pointer for each input port");
    std::vector<float> increments(frames * (packet() + d_code->values().tail));
    const buffers io{ inputs.data(), nullptr };
    const auto guard = lock();
    mimosm_optimum_receiver_metrics(d_core.get(), io.in<gr_complex>(), csi(io), bits,
                                    increments.data(), frames);
    return increments;
}

void optimum_receiver::run(const buffers& io, size_t frames)
{
    mimosm_optimum_receiver_process(d_core.get(), io.in<gr_complex>(), csi(io), *io.out<uint8_t>(),
                                    frames);
    const double* gains = mimosm_optimum_receiver_gains(d_core.get());
    if (gains && io.scheduled && clock() / layout().frame_uses + frames >= frames_to_judge_gains &&
        !std::exchange(d_warned, true))
        d_logger->warn("{}", odd_gains_message(gains, layout().inputs[0].antennas));
}

} // namespace gr::mimosm
