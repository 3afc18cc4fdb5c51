/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/frequency_shift.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief Antennas → antennas, each moved by its own frequency. */
class MIMOSM_API frequency_shift : public frame_block
{
public:
    using sptr = std::shared_ptr<frequency_shift>;

    /*! \param shifts one for each antenna, in the unit of `samp_rate` */
    static sptr make(const std::vector<double>& shifts, double samp_rate = 1);

private:
    frequency_shift(size_t antennas, core_ptr<mimosm_frequency_shift> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_frequency_shift_reset(d_core.get()); }

    core_ptr<mimosm_frequency_shift> d_core;
};

} // namespace gr::mimosm
