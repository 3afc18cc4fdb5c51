/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/irc.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi (both for every element) → symbols, their variances, and for each frame the window
 * and the interference-to-noise ratio.
 *
 * With `whiten`, the first two outputs are rx and csi of the data elements, with white noise of
 * variance 1.
 */
class MIMOSM_API irc_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<irc_receiver>;

    /*!
     * \param method "moving", "blocks", "all" or "none"
     * \param loading "noise" or "condition"
     */
    static sptr make(const pilot_grid::sptr& grid, int n_rx, double noise_var, int window = 0,
                     const std::string& method = "moving", const std::string& loading = "noise",
                     bool whiten = false, int prefix = 72, int fft_size = 1024);

    /*! The window that it takes at this linear interference-to-noise ratio. */
    int window_for(double inr) const;
    /*! See mimosm_irc_mse. It needs a fixed window. */
    double mse(double interferer_var, double power_var = 0) const;
    void set_noise_var(double noise_var);

private:
    irc_receiver(pilot_grid::sptr grid, const mimosm_irc_config& config, core_ptr<mimosm_irc> core);
    void run(const buffers& io, size_t frames) override;

    pilot_grid::sptr d_grid;
    mimosm_irc_config d_config;
    core_ptr<mimosm_irc> d_core;
};

} // namespace gr::mimosm
