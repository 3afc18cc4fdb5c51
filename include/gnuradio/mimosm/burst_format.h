/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/adaptive.h>
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

/*! \brief A burst as it goes over the air. Immutable. See core/burst_format.h. */
class MIMOSM_API burst_format
{
public:
    using sptr = std::shared_ptr<burst_format>;

    static sptr make(const mimosm_ofdm_burst& config);
    static sptr make(const mimosm_carrier_burst& config);
    static sptr make(const mimosm_adaptive_burst& config);

    /*! 13/16 of the bins, without DC: those of 802.11a at 64. */
    static std::vector<int> usual_subcarriers(int fft_size);
    /*! Every 13th of those, and at least 4. */
    static std::vector<int> usual_pilots(const std::vector<int>& subcarriers);

    const mimosm_burst_format_values& values() const { return *mimosm_burst_format_get(core()); }
    int n_tx() const { return values().n_tx; }
    /*! All its elements, with header and payload as the data. */
    const pilot_grid::sptr& grid() const { return d_grid; }

    const mimosm_burst_format* core() const { return d_core.get(); }

private:
    explicit burst_format(mimosm_burst_format* core);

    core_ptr<mimosm_burst_format> d_core;
    pilot_grid::sptr d_grid;
};

} // namespace gr::mimosm
