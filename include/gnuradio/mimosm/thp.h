/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding for one receiver, and V-BLAST. See core/thp.h.
 *
 * `ordering` is "vblast", "sorted" or "none", and `method` is "zf" or "mmse". */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/thp.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*! \brief bits, csi → tx. */
class MIMOSM_API thp_precoder : public closed_loop_precoder
{
public:
    using sptr = std::shared_ptr<thp_precoder>;

    static sptr make(int n_tx, int n_rx, const std::string& modulation, int64_t hold = 1,
                     const std::string& ordering = "vblast", const std::string& method = "zf",
                     double noise_var = 1, int filter_bits = 0, const loop_options& loop = {});

    /*! Per vector. */
    int bits() const { return mimosm_thp_precoder_bits(d_core.get()); }
    void set_noise_var(double noise_var);

private:
    thp_precoder(const mimosm_thp_config& config, const timing& times,
                 core_ptr<mimosm_thp_precoder> core);
    void precode(const buffers& io, const gr_complex* csi, size_t count, size_t frames) override;
    void restart_core() override { mimosm_thp_precoder_reset(d_core.get()); }

    core_ptr<mimosm_thp_precoder> d_core;
};

/*! \brief What thp_receiver and vblast_detector share. */
class MIMOSM_API layered_receiver : public frame_block
{
public:
    /*! Per vector. */
    int bits() const { return mimosm_thp_receiver_bits(d_core.get()); }
    void set_noise_var(double noise_var);

protected:
    layered_receiver(const std::string& name, const mimosm_thp_receiver_config& config,
                     core_ptr<mimosm_thp_receiver> core);

private:
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_thp_receiver_reset(d_core.get()); }

    core_ptr<mimosm_thp_receiver> d_core;
};

/*!
 * \brief rx, csi → bits or soft bits.
 *
 * With `known_hold`, a last input has the transmitter's H, one for that many vectors.
 */
class MIMOSM_API thp_receiver : public layered_receiver
{
public:
    using sptr = std::shared_ptr<thp_receiver>;

    static sptr make(int n_tx, int n_rx, const std::string& modulation, int64_t hold = 1,
                     const std::string& ordering = "vblast", double noise_var = 1,
                     bool soft = false, double llr_scale = 1, double llr_clip = no_clip,
                     const std::string& method = "zf", int filter_bits = 0, bool wrap_all = false,
                     std::optional<int64_t> known_hold = {});

private:
    using layered_receiver::layered_receiver;
};

/*! \brief rx, csi → bits or soft bits, cancelling layer by layer. The transmitter is a mapper. */
class MIMOSM_API vblast_detector : public layered_receiver
{
public:
    using sptr = std::shared_ptr<vblast_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, const std::string& method = "zf",
                     const std::string& ordering = "vblast");

private:
    using layered_receiver::layered_receiver;
};

} // namespace gr::mimosm
