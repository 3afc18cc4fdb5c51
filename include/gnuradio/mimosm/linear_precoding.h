/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Precoders that multiply a mapper's streams by a matrix W. See core/linear_precoding.h. */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/linear_precoding.h>

namespace gr::mimosm {

/*! \brief streams, precoder → tx. Messages may give W, or name a word of the codebook. */
class MIMOSM_API matrix_precoder : public closed_loop_precoder
{
public:
    using sptr = std::shared_ptr<matrix_precoder>;

    static sptr make(int n_tx, int streams, int64_t hold = 1, const loop_options& loop = {},
                     const precoder_codebook::sptr& codebook = {});

private:
    matrix_precoder(const update_format& format, const timing& times,
                    core_ptr<mimosm_apply_channel> apply);
    void precode(const buffers& io, const gr_complex* precoders, size_t count,
                 size_t frames) override;
    void restart_core() override { mimosm_apply_channel_reset(d_apply.get()); }

    core_ptr<mimosm_apply_channel> d_apply;
};

/*!
 * \brief streams, csi → tx, precoder: what the blocks that find W from H share.
 *
 * With `design_only` the ports are csi → precoder, for a receiver that repeats the design.
 */
class MIMOSM_API designed_precoder : public closed_loop_precoder
{
public:
    int streams() const { return d_streams; }
    void set_noise_var(double noise_var);

protected:
    using design_ptr = core_ptr<mimosm_precoder_design>;
    struct plan {
        std::function<design_ptr(double noise_var)> design;
        int n_tx, n_rx;
        timing times;
        bool design_only;
    };

    designed_precoder(const std::string& name, plan how, design_ptr design);

private:
    static port_layout ports(const plan& how, int streams);
    void precode(const buffers& io, const gr_complex* csi, size_t count, size_t frames) override;
    void restart_core() override { mimosm_apply_channel_reset(d_apply.get()); }

    plan d_plan;
    design_ptr d_design;
    int d_streams;
    core_ptr<mimosm_apply_channel> d_apply;
    std::vector<gr_complex> d_precoders;
};

/*! \brief Zero-forcing, MMSE or SVD precoding. See mimosm_linear_precoding_config. */
class MIMOSM_API linear_precoder : public designed_precoder
{
public:
    using sptr = std::shared_ptr<linear_precoder>;

    /*! \param method "zf", "mmse" or "svd" */
    static sptr make(int n_tx, int n_rx, const std::string& method = "zf", int64_t hold = 1,
                     double noise_var = 1, int streams = 0, const loop_options& loop = {},
                     bool design_only = false);

private:
    using designed_precoder::designed_precoder;
};

/*! \brief An orthogonal code on one beam, or behind the covariance precoder. See
 * mimosm_mean_feedback_config. */
class MIMOSM_API mean_feedback_precoder : public designed_precoder
{
public:
    using sptr = std::shared_ptr<mean_feedback_precoder>;

    /*! \param rule "chernoff", "snr" or "beam" */
    static sptr make(const codebook::sptr& codebook, const channel_stats::sptr& stats,
                     double noise_var, double correlation = 1, double error_var = 0,
                     const std::string& rule = "chernoff", int64_t hold = 1,
                     const loop_options& loop = {}, bool design_only = false);

private:
    using designed_precoder::designed_precoder;
};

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

/*! \brief csi, precoder → H·W, the csi for a detector of the streams. */
class MIMOSM_API effective_channel : public frame_block
{
public:
    using sptr = std::shared_ptr<effective_channel>;

    static sptr make(int n_tx, int n_rx, int streams);

private:
    effective_channel(int n_tx, int n_rx, int streams, core_ptr<mimosm_effective_channel> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_effective_channel> d_core;
};

} // namespace gr::mimosm
