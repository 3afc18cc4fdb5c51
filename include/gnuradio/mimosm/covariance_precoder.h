/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/linear_precoding.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*!
 * \brief streams → tx, precoder, from the statistics alone. See mimosm_covariance_config.
 *
 * With `fft_size`, the holds take the subcarriers' precoders in turn.
 */
class MIMOSM_API covariance_precoder : public frame_block
{
public:
    using sptr = std::shared_ptr<covariance_precoder>;

    /*! \param subcarriers FFT bins; empty is all */
    static sptr make(const codebook::sptr& codebook, const channel_stats::sptr& stats,
                     double noise_var, int64_t hold = 1, int fft_size = 0,
                     const std::vector<int>& subcarriers = {});

    /*! [subcarrier][n_tx][n_tx] */
    std::vector<gr_complex> precoders() const;
    int n_tx() const { return static_cast<int>(layout().outputs[0].antennas); }
    /*! It counts from the next hold. */
    void set_noise_var(double noise_var);

private:
    using table_maker = std::function<std::vector<gr_complex>(double noise_var)>;

    covariance_precoder(int n_tx, int64_t hold, table_maker design, std::vector<gr_complex> table,
                        core_ptr<mimosm_apply_channel> apply);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_apply_channel_reset(d_apply.get()); }

    table_maker d_design;
    std::vector<gr_complex> d_table, d_precoders;
    core_ptr<mimosm_apply_channel> d_apply;
};

} // namespace gr::mimosm
