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
public:
    int fft_size() const { return d_fft_size; }
    /*! The subcarriers, each from 0 to fft_size − 1. */
    const std::vector<int>& bins() const { return d_bins; }
    double delay() const { return d_delay; }

protected:
    ofdm(const std::string& name, const mimosm_ofdm_config& config);

private:
    ofdm(const std::string& name, const mimosm_ofdm_config& config, core_ptr<mimosm_ofdm> core);
    void run(const buffers& io, size_t frames) override;

    int d_fft_size;
    std::vector<int> d_bins;
    double d_delay;
    core_ptr<mimosm_ofdm> d_core;
};

} // namespace gr::mimosm
