/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/thp_isi.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief bits → tx, for a channel with these taps. */
class MIMOSM_API thp_isi_precoder : public frame_block
{
public:
    using sptr = std::shared_ptr<thp_isi_precoder>;

    static sptr make(const std::vector<std::complex<double>>& taps, const std::string& modulation);

private:
    explicit thp_isi_precoder(core_ptr<mimosm_thp_isi> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_thp_isi_reset(d_core.get()); }

    core_ptr<mimosm_thp_isi> d_core;
};

} // namespace gr::mimosm
