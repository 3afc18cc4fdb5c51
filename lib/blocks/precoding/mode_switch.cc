/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/mode_switch.h>

namespace gr::mimosm {

namespace {

constexpr size_t slots = 2, codeword_bits = 8;

core_ptr<mimosm_mode_switch> make_core(const channel_stats::sptr& stats, double noise_var,
                                       const std::string& rule, int64_t known_hold, int64_t hold,
                                       const mimosm_decisions& output)
{
    const mimosm_mode_switch_config config{
        core_of(stats), noise_var, choice<bool>("rule", rule, { "exact", "cheap" }),
        known_hold,     hold,      output
    };
    return core_create(mimosm_mode_switch_create, mimosm_mode_switch_destroy, &config);
}

} // namespace

switch_precoder::sptr switch_precoder::make(const channel_stats::sptr& stats, double noise_var,
                                            int64_t hold, const std::string& rule,
                                            const loop_options& loop)
{
    const timing times(loop, hold);
    auto core = make_core(stats, noise_var, rule, times.hold, 1, { false, 1, no_clip });
    return sptr(new switch_precoder(stats, times, std::move(core)));
}

switch_precoder::switch_precoder(channel_stats::sptr stats, const timing& times,
                                 core_ptr<mimosm_mode_switch> core)
    : closed_loop_precoder("switch_precoder",
                           { { port_group::bits("bits", codeword_bits) },
                             { port_group::signals("tx", slots, 2), port_group::reals("mode", 1) },
                             slots },
                           { false, stats->n_rx(), 2, times.subcarriers }, times),
      d_stats(std::move(stats)),
      d_core(std::move(core))
{
}

void switch_precoder::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_mode_switch_set_noise_var, d_core.get(), noise_var);
}

void switch_precoder::precode(const buffers& io, const gr_complex* csi, size_t /*count*/,
                              size_t frames)
{
    mimosm_mode_switch_encode(d_core.get(), *io.in<uint8_t>(), csi, io.out<gr_complex>(),
                              *io.out<float>(2), frames);
}

switch_receiver::sptr switch_receiver::make(const channel_stats::sptr& stats, double noise_var,
                                            int64_t hold, const std::string& rule, bool soft,
                                            double llr_scale, double llr_clip,
                                            std::optional<int64_t> known_hold)
{
    require_range("known_hold", known_hold.value_or(0), 0, INT32_MAX);
    auto core = make_core(stats, noise_var, rule, known_hold.value_or(hold), hold,
                          { soft, llr_scale, llr_clip });
    port_layout layout{ { port_group::signals("rx", slots, stats->n_rx()),
                          port_group::csi(stats->n_rx(), 2, hold) },
                        { port_group::decisions(soft, codeword_bits) },
                        slots };
    if (known_hold)
        layout.inputs.push_back(port_group::held("known", stats->n_rx(), 2, *known_hold));
    layout.realigns = true;
    return sptr(new switch_receiver(stats, std::move(layout), std::move(core)));
}

switch_receiver::switch_receiver(channel_stats::sptr stats, port_layout layout,
                                 core_ptr<mimosm_mode_switch> core)
    : frame_block("switch_receiver", std::move(layout)),
      d_stats(std::move(stats)),
      d_core(std::move(core))
{
}

void switch_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_mode_switch_set_noise_var, d_core.get(), noise_var);
}

const gr_complex* switch_receiver::csi(const buffers& io) const
{
    return *io.in<gr_complex>(d_stats->n_rx());
}

/* The last input, which may be csi itself. */
const gr_complex* switch_receiver::known(const buffers& io) const
{
    return *io.in<gr_complex>(input_signature()->max_streams() - 1);
}

void switch_receiver::run(const buffers& io, size_t frames)
{
    mimosm_mode_switch_detect(d_core.get(), io.in<gr_complex>(), csi(io), known(io), io.outputs[0],
                              frames);
}

void switch_receiver::skip(const buffers& io, size_t uses)
{
    mimosm_mode_switch_skip(d_core.get(), csi(io), known(io), uses);
}

} // namespace gr::mimosm
