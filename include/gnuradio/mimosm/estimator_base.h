/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/estimator.h>
#include <gnuradio/mimosm/pilot_receiver.h>

namespace gr::mimosm {

/*!
 * \brief rx (whole frames) → rx (data elements), csi for each, and the variance of each entry's
 * error. With `keep_pilots` the outputs cover every element.
 */
class MIMOSM_API estimator : public pilot_receiver
{
protected:
    estimator(const std::string& name, const pilot_grid::sptr& grid, int n_rx, bool keep_pilots,
              bool reports, core_ptr<mimosm_estimator> core);

private:
    void receive(const buffers& io, const mimosm_frame_reports& reports, size_t frames) override;

    core_ptr<mimosm_estimator> d_core;
};

} // namespace gr::mimosm
