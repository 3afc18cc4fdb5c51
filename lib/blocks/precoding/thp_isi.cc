/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/thp_isi.h>

namespace gr::mimosm {

thp_isi_precoder::sptr thp_isi_precoder::make(const std::vector<std::complex<double>>& taps,
                                              const std::string& modulation)
{
    const mimosm_thp_isi_config config{
        taps.data(), taps.size(), modulation.c_str(), 1, { false, 1, no_clip }
    };
    return sptr(
        new thp_isi_precoder(core_create(mimosm_thp_isi_create, mimosm_thp_isi_destroy, &config)));
}

thp_isi_precoder::thp_isi_precoder(core_ptr<mimosm_thp_isi> core)
    : frame_block("thp_isi_precoder",
                  { { port_group::bits("bits", mimosm_thp_isi_bits(core.get())) },
                    { port_group::signals("tx", 1, 0) } }),
      d_core(std::move(core))
{
}

void thp_isi_precoder::run(const buffers& io, size_t frames)
{
    mimosm_thp_isi_encode(d_core.get(), *io.in<uint8_t>(), *io.out<gr_complex>(), frames);
}

thp_isi_receiver::sptr thp_isi_receiver::make(const std::vector<std::complex<double>>& taps,
                                              const std::string& modulation, double noise_var,
                                              bool soft, double llr_scale, double llr_clip)
{
    const mimosm_thp_isi_config config{
        taps.data(), taps.size(), modulation.c_str(), noise_var, { soft, llr_scale, llr_clip }
    };
    return sptr(new thp_isi_receiver(
        soft, core_create(mimosm_thp_isi_create, mimosm_thp_isi_destroy, &config)));
}

thp_isi_receiver::thp_isi_receiver(bool soft, core_ptr<mimosm_thp_isi> core)
    : frame_block("thp_isi_receiver",
                  { { port_group::signals("rx", 1, 0) },
                    { port_group::decisions(soft, mimosm_thp_isi_bits(core.get())) } }),
      d_core(std::move(core))
{
}

void thp_isi_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_thp_isi_set_noise_var, d_core.get(), noise_var);
}

void thp_isi_receiver::run(const buffers& io, size_t frames)
{
    mimosm_thp_isi_decode(d_core.get(), *io.in<gr_complex>(), io.outputs[0], frames);
}

} // namespace gr::mimosm
