/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include "precoding/update_message.h"
#include <gnuradio/mimosm/csi_feedback.h>

namespace gr::mimosm {

csi_feedback::sptr csi_feedback::make(int n_tx, int n_rx, int period, int delay, int bits,
                                      int subcarriers, const precoder_codebook::sptr& codebook,
                                      const std::string& rule, double noise_var, int group,
                                      bool interpolate)
{
    const mimosm_feedback_config config{ n_tx,
                                         n_rx,
                                         period,
                                         delay,
                                         bits,
                                         subcarriers,
                                         core_of(codebook),
                                         choice<mimosm_selection_rule>(
                                             "rule", rule, { "mmse", "msv", "mmi", "ostbc" }),
                                         noise_var,
                                         group,
                                         interpolate };
    auto core = core_create(mimosm_feedback_create, mimosm_feedback_destroy, &config);
    const auto format =
        codebook ? update_format{ true, n_tx, codebook->values().streams, subcarriers, codebook }
                 : update_format{ false, n_rx, n_tx, subcarriers };
    return sptr(new csi_feedback(config, format, std::move(core)));
}

csi_feedback::csi_feedback(const mimosm_feedback_config& config, const update_format& format,
                           core_ptr<mimosm_feedback> core)
    : frame_block("csi_feedback",
                  { { port_group::matrices("csi", config.subcarriers, config.n_rx, config.n_tx) },
                    { port_group::matrices(format.name(), config.subcarriers, format.rows,
                                           format.columns) },
                    /*frame_uses=*/static_cast<size_t>(config.subcarriers),
                    /*required_outputs=*/0 }),
      d_config(config),
      d_format(format),
      d_core(std::move(core))
{
    message_port_register_out(d_port);
}

void csi_feedback::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_feedback_set_noise_var, d_core.get(), noise_var);
}

void csi_feedback::restart()
{
    mimosm_feedback_reset(d_core.get());
    d_earlier_updates = 0;
}

/* A transmitter would take a number that it has had as a late message. */
void csi_feedback::resume()
{
    const uint64_t so_far = d_earlier_updates + mimosm_feedback_in_force(d_core.get())->number;
    rewind();
    d_earlier_updates = so_far;
}

void csi_feedback::run(const buffers& io, size_t frames)
{
    const size_t subcarriers = d_config.subcarriers;
    const size_t taken = subcarriers * d_config.n_rx * d_config.n_tx,
                 given = subcarriers * d_format.entries();
    const bool heard = !pmt::is_null(message_subscribers(d_port));
    for (size_t frame = 0; frame < frames; frame++) {
        const mimosm_update* update =
            mimosm_feedback_push(d_core.get(), *io.in<gr_complex>() + frame * taken);
        if (update && heard) {
            mimosm_update numbered = *update;
            numbered.number += d_earlier_updates;
            message_port_pub(d_port, write_update(d_format, numbered, d_config.group));
        }
        if (gr_complex* out = *io.out<gr_complex>())
            std::copy_n(mimosm_feedback_in_force(d_core.get())->matrices, given,
                        out + frame * given);
    }
}

} // namespace gr::mimosm
