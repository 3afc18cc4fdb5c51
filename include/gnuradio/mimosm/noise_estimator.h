/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/noise_estimator.h>
#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi (whole frames) → both at a noise variance of 1, and snr_db for each frame, which
 * is also a tag. See core/noise_estimator.h.
 */
class MIMOSM_API noise_estimator : public frame_block
{
public:
    using sptr = std::shared_ptr<noise_estimator>;

    /*! \param unit_power leaves the antennas with equal noise and a mean power of 1 instead
     * \param training the symbols that the csi comes from, or 0. It adds the output "weights" */
    static sptr make(const pilot_grid::sptr& grid, int n_rx, bool keep_pilots = false,
                     bool unit_power = false, int training = 0);

private:
    noise_estimator(const pilot_grid::sptr& grid, int n_rx, bool keep_pilots, bool trained,
                    core_ptr<mimosm_noise_estimator> core);
    void run(const buffers& io, size_t frames) override;

    pilot_grid::sptr d_grid;
    bool d_trained;
    core_ptr<mimosm_noise_estimator> d_core;
    std::vector<float> d_snrs;
};

} // namespace gr::mimosm
