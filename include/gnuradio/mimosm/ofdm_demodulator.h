/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/ofdm_base.h>

namespace gr::mimosm {

/*! \brief rx (samples) → rx (elements), without the phase ramp of `delay` samples. */
class MIMOSM_API ofdm_demodulator : public ofdm
{
public:
    using sptr = std::shared_ptr<ofdm_demodulator>;

    static sptr make(int n_rx, int fft_size, const std::vector<int>& prefix,
                     const std::vector<int>& subcarriers = {}, double delay = 0);

private:
    using ofdm::ofdm;
};

} // namespace gr::mimosm
