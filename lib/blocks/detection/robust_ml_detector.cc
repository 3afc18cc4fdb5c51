/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/tracking.h"
#include <gnuradio/mimosm/robust_ml_detector.h>

namespace gr::mimosm {

namespace {

mimosm_metric to_metric(const std::string& metric)
{
    return choice<mimosm_metric>("metric", metric, { "robust", "opt", "mismatched", "whitened" });
}

} // namespace

robust_ml_detector::sptr
robust_ml_detector::make(const codebook::sptr& codebook, const pilot_grid::sptr& grid,
                         const channel_models& stats, const noise_model& noise_var,
                         const std::string& metric, bool soft, double llr_scale, double llr_clip,
                         const tracking_options& options, bool priors)
{
    const tracker_config tracking(grid, stats, noise_var, options);
    const mimosm_robust_config config{ core_of(codebook), tracking.get(), to_metric(metric), soft,
                                       llr_scale,         llr_clip };
    auto core = core_create(priors ? mimosm_robust_detector_create_with_priors
                                   : mimosm_robust_detector_create,
                            mimosm_robust_detector_destroy, &config);
    const size_t bits = grid->n_data() / codebook->slots() * codebook->bits();
    port_layout layout;
    if (priors)
        layout.inputs = { port_group::reals("priors", bits) };
    layout.outputs = { port_group::decisions(soft, bits) };
    layout.tag_offsets = data_tag_offsets(*grid, codebook->slots(), codebook->bits());
    sptr block(new robust_ml_detector(grid, stats[0]->n_rx(), std::move(layout), options.reports,
                                      std::move(core)));
    block->listen_for_stats(stats[0]);
    return block;
}

robust_ml_detector::robust_ml_detector(const pilot_grid::sptr& grid, int n_rx, port_layout layout,
                                       bool reports, core_ptr<mimosm_robust_detector> core)
    : pilot_receiver("robust_ml_detector", grid, n_rx, std::move(layout), reports,
                     mimosm_robust_detector_tracker(core.get())),
      d_core(std::move(core))
{
}

void robust_ml_detector::receive(const buffers& io, const mimosm_frame_reports& reports,
                                 size_t frames)
{
    const auto& inputs = layout().inputs;
    const float* priors = inputs.size() > 1 ? *io.in<float>(inputs[0].antennas) : nullptr;
    mimosm_robust_detector_process_with_priors(d_core.get(), io.in<gr_complex>(), priors,
                                               io.outputs[0], &reports, frames, io.ahead);
}

double pairwise_error_probability(const pilot_grid::sptr& grid, const channel_stats::sptr& stats,
                                  const noise_model& noise_var,
                                  const std::vector<uint32_t>& elements, const complex_matrix& sent,
                                  const complex_matrix& other, const std::string& metric)
{
    if (!grid)
        throw std::invalid_argument("grid is missing");
    flat_matrix covariance;
    const auto first = flatten(sent, "sent (elements x n_tx)", elements.size(), grid->n_tx());
    const auto second = flatten(other, "other (elements x n_tx)", elements.size(), grid->n_tx());
    const mimosm_pairwise_config config{
        grid->core(),      core_of(stats),  to_core(noise_var, covariance),
        to_metric(metric), elements.size(), elements.data(),
        first.data(),      second.data()
    };
    double probability = 0;
    core_call(mimosm_pairwise_error_probability, &config, &probability);
    return probability;
}

} // namespace gr::mimosm
