/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/ofdm.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*!
 * \brief What the modulator and the demodulator share. See mimosm_ofdm_config.
 *
 * A frame of these blocks is one symbol for each length in `prefix`.
 */
class MIMOSM_API ofdm : public frame_block
{
protected:
    ofdm(const std::string& name, const mimosm_ofdm_config& config);

private:
    ofdm(const std::string& name, const mimosm_ofdm_config& config, core_ptr<mimosm_ofdm> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_ofdm> d_core;
};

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
