/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/antenna_weights.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout weights_ports(size_t n_rx, size_t n_tx)
{
    const auto csi = port_group::matrices("csi", 1, n_rx, n_tx);
    const auto variance =
        port_group::matrices("variance", 1, n_rx, n_tx, port_group::item_type::real);
    return { { csi, variance },
             { port_group::matrices("precoder", 1, n_tx, n_tx), csi, variance } };
}

} // namespace

antenna_weights::sptr antenna_weights::make(const channel_stats::sptr& stats, double noise_var,
                                            const std::string& method)
{
    const mimosm_antenna_weights_config config{
        core_of(stats), noise_var,
        choice<mimosm_weighting>("method", method, { "equal", "estimate", "statistics" })
    };
    auto core = core_create(mimosm_antenna_weights_create, mimosm_antenna_weights_destroy, &config);
    return sptr(new antenna_weights(stats->n_rx(), stats->n_tx(), std::move(core)));
}

antenna_weights::antenna_weights(size_t n_rx, size_t n_tx, core_ptr<mimosm_antenna_weights> core)
    : frame_block("antenna_weights", weights_ports(n_rx, n_tx)), d_core(std::move(core))
{
}

void antenna_weights::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_antenna_weights_set_noise_var, d_core.get(), noise_var);
}

void antenna_weights::run(const buffers& io, size_t frames)
{
    const mimosm_weighted_link output{ *io.out<gr_complex>(0), *io.out<gr_complex>(1),
                                       *io.out<float>(2) };
    mimosm_antenna_weights_process(d_core.get(), *io.in<gr_complex>(0), *io.in<float>(1), &output,
                                   frames);
}

} // namespace gr::mimosm
