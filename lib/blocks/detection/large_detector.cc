/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/large_detector.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout large_detector_ports(const codebook& book,
                                              const mimosm_large_detector_config& config)
{
    frame_block::port_layout layout{ { port_group::signals("rx", 1, config.n_rx),
                                       port_group::csi(config.n_rx, book.n_tx(), config.hold) },
                                     { port_group::decisions(config.decisions.soft,
                                                             book.bits()) } };
    if (config.priors)
        layout.inputs.push_back(port_group::reals("priors", book.bits()));
    return layout;
}

} // namespace

large_detector::large_detector(const std::string& name, const codebook::sptr& codebook,
                               const mimosm_large_detector_config& config)
    : large_detector(
          name, codebook, config,
          core_create(mimosm_large_detector_create, mimosm_large_detector_destroy, &config))
{
}

large_detector::large_detector(const std::string& name, codebook::sptr codebook,
                               const mimosm_large_detector_config& config,
                               core_ptr<mimosm_large_detector> core)
    : frame_block(name, large_detector_ports(*codebook, config)),
      d_codebook(std::move(codebook)),
      d_core(std::move(core))
{
}

void large_detector::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_large_detector_set_noise_var, d_core.get(), noise_var);
}

uint64_t large_detector::truncations() const
{
    return d_earlier_truncations + mimosm_large_detector_truncated(core());
}

void large_detector::restart()
{
    mimosm_large_detector_reset(d_core.get());
    d_earlier_truncations = 0;
}

void large_detector::resume()
{
    const uint64_t so_far = truncations();
    rewind();
    d_earlier_truncations = so_far;
}

void large_detector::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas;
    const float* priors = layout().inputs.size() > 2 ? *io.in<float>(n_rx + 1) : nullptr;
    mimosm_large_detector_process(d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(n_rx),
                                  priors, io.outputs[0], frames);
}

sphere_detector::sptr sphere_detector::make(const codebook::sptr& codebook, int n_rx,
                                            double noise_var, int64_t hold, bool soft,
                                            double llr_scale, double llr_clip, bool priors,
                                            int max_nodes)
{
    return sptr(new sphere_detector("sphere_detector", codebook,
                                    { core_of(codebook),
                                      n_rx,
                                      noise_var,
                                      hold,
                                      MIMOSM_LARGE_SPHERE,
                                      max_nodes,
                                      0,
                                      priors,
                                      { soft, llr_scale, llr_clip } }));
}

uint64_t sphere_detector::truncated() const
{
    const auto guard = lock();
    return truncations();
}

kbest_detector::sptr kbest_detector::make(const codebook::sptr& codebook, int n_rx,
                                          double noise_var, int64_t hold, bool soft,
                                          double llr_scale, double llr_clip, bool priors, int k)
{
    return sptr(new kbest_detector("kbest_detector", codebook,
                                   { core_of(codebook),
                                     n_rx,
                                     noise_var,
                                     hold,
                                     MIMOSM_LARGE_KBEST,
                                     k,
                                     0,
                                     priors,
                                     { soft, llr_scale, llr_clip } }));
}

ep_detector::sptr ep_detector::make(const codebook::sptr& codebook, int n_rx, double noise_var,
                                    int64_t hold, bool soft, double llr_scale, double llr_clip,
                                    bool priors, int iterations, double damping)
{
    return sptr(new ep_detector("ep_detector", codebook,
                                { core_of(codebook),
                                  n_rx,
                                  noise_var,
                                  hold,
                                  MIMOSM_LARGE_EP,
                                  iterations,
                                  damping,
                                  priors,
                                  { soft, llr_scale, llr_clip } }));
}

mmse_pic_detector::sptr mmse_pic_detector::make(const codebook::sptr& codebook, int n_rx,
                                                double noise_var, int64_t hold, bool soft,
                                                double llr_scale, double llr_clip, bool priors)
{
    const mimosm_decisions form{ soft, llr_scale, llr_clip };
    return sptr(new mmse_pic_detector(
        "mmse_pic_detector", codebook,
        { core_of(codebook), n_rx, noise_var, hold, MIMOSM_LARGE_MMSE_PIC, 0, 0, priors, form }));
}

} // namespace gr::mimosm
