/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The receivers that work from pilots, beside ML detection with the true channel. */
#include "bench.h"
#include <gnuradio/mimosm/apply_channel.h>
#include <gnuradio/mimosm/estimator.h>
#include <gnuradio/mimosm/grid_fading_source.h>
#include <gnuradio/mimosm/ml_detector.h>
#include <gnuradio/mimosm/pilot_insert.h>
#include <gnuradio/mimosm/robust_ml_detector.h>

using namespace gr::mimosm;

namespace {

constexpr double lte_noise_var = 0.01;
constexpr const char* qpsk = "smx-2tx-qpsk";

/* Independent 2×2 LTE frames over EVA at 100 Hz. */
struct lte_link {
    explicit lte_link(int resource_blocks)
        : grid(pilot_grid::lte(2, resource_blocks)),
          frames((batch + grid->n_data() - 1) / grid->n_data()),
          items(frames * grid->n_data()),
          sent(qpsk, items),
          framed(pilot_insert::make(grid), sent.symbols.outputs(), frames),
          fading(grid_fading_source::make(grid, stats), {}, frames),
          received(apply_channel::make(2, 2, lte_noise_var),
                   joined(framed.outputs(), fading.outputs()), frames * grid->size()),
          estimated(lmmse_estimator::make(grid, { stats }, lte_noise_var), received.outputs(),
                    frames)
    {
        for (size_t i = 0; i < items; i++) {
            const size_t element = i / grid->n_data() * grid->size() +
                                   grid->values().data_elements[i % grid->n_data()];
            const auto* matrix = fading.output<gr_complex>(0) + 4 * element;
            true_csi.insert(true_csi.end(), matrix, matrix + 4);
        }
    }

    channel_stats::sptr stats = channel_stats::make(2, 2, 0.215, -0.304, 0, 100, "eva");
    pilot_grid::sptr grid;
    size_t frames, items;
    transmitter sent;
    harness framed, fading, received, estimated; // the last for its data elements
    std::vector<gr_complex> true_csi;
};

using lte_ptr = std::shared_ptr<lte_link>;

contender timed(const std::string& name, const lte_ptr& link,
                const std::shared_ptr<harness>& receiver)
{
    return counted(name, link->items, { link, &link->sent }, receiver);
}

contender known_channel(const lte_ptr& link)
{
    const auto data = link->estimated.outputs();
    return timed("ml_detector, soft, with the true channel", link,
                 std::make_shared<harness>(
                     ml_detector::make(codebook::make(qpsk), 2, lte_noise_var, 1, true),
                     gr_vector_const_void_star{ data[0], data[1], link->true_csi.data() },
                     link->items));
}

contender robust(const std::string& name, const lte_ptr& link, const channel_models& models,
                 const noise_model& noise = lte_noise_var)
{
    const auto block =
        robust_ml_detector::make(codebook::make(qpsk), link->grid, models, noise, "robust", true);
    return timed(name, link,
                 std::make_shared<harness>(block, link->received.outputs(), link->frames));
}

} // namespace

std::vector<comparison> estimation_comparisons()
{
    const std::string checked = "BER at 20 dB";
    std::vector<comparison> all;
    for (const int blocks : { 1, 100 }) {
        const auto link = std::make_shared<lte_link>(blocks);
        const std::string grid = "LTE, " + std::to_string(blocks) + " RB: ";
        const auto one_model = robust(grid + "robust, soft", link, { link->stats });
        all.push_back({ checked, 4, one_model, known_channel(link), goal::cost });
        all.push_back({ checked, 2,
                        robust(grid + "27 models", link, channel_stats::lte_models(2, 2)),
                        one_model, goal::cost });
        all.push_back({ checked, 0,
                        robust(grid + "noise estimated", link, { link->stats }, unknown_noise{}),
                        one_model, goal::cost });
    }
    return all;
}
