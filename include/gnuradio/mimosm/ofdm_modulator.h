/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/ofdm_base.h>

namespace gr::mimosm {

/*! \brief tx (elements) → tx (samples). FFT bins that are not in `subcarriers` stay empty. */
class MIMOSM_API ofdm_modulator : public ofdm
{
public:
    using sptr = std::shared_ptr<ofdm_modulator>;

    static sptr make(int n_tx, int fft_size, const std::vector<int>& prefix,
                     const std::vector<int>& subcarriers = {});

private:
    using ofdm::ofdm;
};

} // namespace gr::mimosm
