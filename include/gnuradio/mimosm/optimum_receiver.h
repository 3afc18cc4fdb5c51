/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/optimum_receiver.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>
#include <gnuradio/mimosm/trellis_code.h>

namespace gr::mimosm {

/*! \brief rx (whole frames), and for the genie csi → bits. See mimosm_optimum_config. */
class MIMOSM_API optimum_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<optimum_receiver>;

    /*! \param method "optimum", "pilots-first", "quasi", "blind", "smoothed", "mmse", "ml" or
     * "genie" */
    static sptr make(const trellis_code::sptr& code, const pilot_grid::sptr& grid,
                     const channel_stats::sptr& stats, double noise_var,
                     const std::string& method = "optimum", int rank = 0, bool trained = false,
                     int window = 0, bool debias = false);

    /*! The steps of a frame without the tail, as sttc_encoder takes them. */
    int packet() const { return mimosm_optimum_receiver_packet(d_core.get()); }
    int rank() const { return mimosm_optimum_receiver_rank(d_core.get()); }
    const trellis_code::sptr& code() const { return d_code; }

    void set_noise_var(double noise_var);

    /*! See mimosm_optimum_receiver_metrics. `inputs` has one pointer per port. */
    std::vector<float> metrics(const gr_vector_const_void_star& inputs, const uint8_t* bits,
                               size_t frames);

private:
    optimum_receiver(const trellis_code::sptr& code, const pilot_grid::sptr& grid, int n_rx,
                     bool genie, core_ptr<mimosm_optimum_receiver> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_optimum_receiver_reset(d_core.get()); }
    void resume() override {} // what it has learned stays
    const gr_complex* csi(const buffers& io) const;

    trellis_code::sptr d_code;
    pilot_grid::sptr d_grid;
    core_ptr<mimosm_optimum_receiver> d_core;
    bool d_warned = false;
};

} // namespace gr::mimosm
