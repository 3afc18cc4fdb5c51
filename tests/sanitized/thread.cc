/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Calls every setter while its block runs in a flowgraph, for ThreadSanitizer. */
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/blocks/null_source.h>
#include <gnuradio/mimosm/antenna_weights.h>
#include <gnuradio/mimosm/apply_channel.h>
#include <gnuradio/mimosm/burst_shaping.h>
#include <gnuradio/mimosm/csi_feedback.h>
#include <gnuradio/mimosm/error_rate.h>
#include <gnuradio/mimosm/estimator.h>
#include <gnuradio/mimosm/fading_source.h>
#include <gnuradio/mimosm/grid_fading_source.h>
#include <gnuradio/mimosm/impairments.h>
#include <gnuradio/mimosm/irc.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/large_detector.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/linear_precoding.h>
#include <gnuradio/mimosm/mode_switch.h>
#include <gnuradio/mimosm/optimum_receiver.h>
#include <gnuradio/mimosm/robust_ml_detector.h>
#include <gnuradio/mimosm/stats_estimator.h>
#include <gnuradio/mimosm/sttc.h>
#include <gnuradio/mimosm/thp.h>
#include <gnuradio/mimosm/thp_downlink.h>
#include <gnuradio/mimosm/thp_isi.h>
#include <gnuradio/top_block.h>

#include <cstdio>
#include <thread>

using namespace gr::mimosm;

namespace {

void while_running(const gr::block_sptr& block, const std::function<void(double)>& set)
{
    const auto graph = gr::make_top_block("setters");
    const auto in = block->input_signature(), out = block->output_signature();
    for (int port = 0; port < in->max_streams(); port++)
        graph->connect(gr::blocks::null_source::make(in->sizeof_stream_item(port)), 0, block, port);
    for (int port = 0; port < out->max_streams(); port++)
        graph->connect(block, port, gr::blocks::null_sink::make(out->sizeof_stream_item(port)), 0);
    graph->start(1024);
    for (int call = 0; call < 100; call++) {
        set(0.001 * (1 + call % 7));
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    graph->stop();
    graph->wait();
    if (block->nitems_written(0) == 0)
        throw std::runtime_error(block->name() + " did not run");
    std::printf("%s: no race\n", block->name().c_str());
}

template <typename Block>
void with_noise(const std::shared_ptr<Block>& block)
{
    while_running(block, [&](double value) { block->set_noise_var(value); });
}

template <typename Block>
void with_doppler(const std::shared_ptr<Block>& block)
{
    while_running(block, [&](double value) { block->set_doppler(value - 0.001); });
}

template <typename Block>
void with_stats(const std::shared_ptr<Block>& block)
{
    while_running(block, [&](double value) {
        block->set_noise_var(value);
        block->set_stats({ channel_stats::make(2, 2, 100 * value) });
    });
}

} // namespace

int main()
try {
    const auto stats = channel_stats::make(2, 2);
    const auto book = codebook::make("smx-2tx-qpsk"), alamouti = codebook::make("alamouti-qpsk");
    const auto lte = pilot_grid::lte(2), burst = pilot_grid::preamble(2, 20);
    const auto code = trellis_code::make("qpsk-4-stc1");
    with_noise(kronecker_channel::make(stats));
    with_doppler(kronecker_channel::make(stats));
    with_doppler(fading_source::make(stats));
    with_doppler(grid_fading_source::make(lte, stats));
    with_noise(apply_channel::make(2, 2));
    with_noise(linear_detector::make(book, 2, 1, 1, true));
    with_noise(kbest_detector::make(book, 2));
    with_stats(lmmse_estimator::make(lte, { stats }, 1.0));
    with_stats(robust_ml_detector::make(book, lte, { stats }, 1.0));
    with_noise(stats_estimator::make(burst, stats, 1));
    with_noise(thp_precoder::make(2, 2, "qpsk"));
    with_noise(thp_receiver::make(2, 2, "qpsk"));
    with_noise(thp_user::make(0, 2, "qpsk"));
    with_noise(thp_isi_receiver::make({ 1, 0.5 }, "qpsk"));
    with_noise(linear_precoder::make(2, 2, "mmse"));
    with_noise(covariance_precoder::make(alamouti, stats, 1));
    with_noise(mean_feedback_precoder::make(alamouti, stats, 1, 0.9));
    with_noise(switch_precoder::make(stats, 1));
    with_noise(switch_receiver::make(stats, 1));
    with_noise(csi_feedback::make(2, 2));
    with_noise(irc_receiver::make(lte, 2, 1));
    with_noise(irc_preprocessor::make(lte, 4, 1));
    with_noise(sttc_decoder::make(code, 2));
    with_noise(antenna_weights::make(stats, 1));
    with_noise(optimum_receiver::make(code, burst, stats, 1));
    const auto cancelling = rb_receiver::make(lte, pilot_grid::lte(2, 1, 1), 2, 1);
    while_running(cancelling, [&](double value) {
        cancelling->set_noise_var(value);
        cancelling->set_interferer_var(value);
    });
    const auto shaper = burst_shaper::make(2, 100);
    while_running(shaper, [&](double value) { shaper->set_backoff_db(value); });
    mimosm_impairments_config faults{};
    faults.antennas = 2;
    const auto radio = impairments::make(faults);
    while_running(radio, [&](double value) { radio->set_frequency_offset(value); });
    const auto counter = error_rate::make(1, 100);
    while_running(counter, [&](double /*value*/) { counter->counts(); });
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
