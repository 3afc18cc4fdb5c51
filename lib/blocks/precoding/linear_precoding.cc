/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/linear_precoding.h>

namespace gr::mimosm {

namespace {

/* tx = W·streams is a channel without noise. */
core_ptr<mimosm_apply_channel> multiplier(int n_tx, int streams, int64_t hold)
{
    require_range("n_tx", n_tx, 1, MIMOSM_MAX_ANTENNAS);
    require_range("streams", streams, 1, n_tx);
    const mimosm_apply_channel_config config{ streams, n_tx, 0, hold, 0 };
    return core_create(mimosm_apply_channel_create, mimosm_apply_channel_destroy, &config);
}

frame_block::port_layout ports_with_precoder(int n_tx, int streams, int64_t hold)
{
    return { { port_group::signals("streams", 1, streams) },
             { port_group::signals("tx", 1, n_tx),
               port_group::held("precoder", n_tx, streams, hold) } };
}

/* The output if it is connected, and else `spare`. */
gr_complex* room_for(size_t entries, gr_complex* output, std::vector<gr_complex>& spare)
{
    spare.resize(output ? 0 : entries);
    return output ? output : spare.data();
}

} // namespace

matrix_precoder::sptr matrix_precoder::make(int n_tx, int streams, int64_t hold,
                                            const loop_options& loop,
                                            const precoder_codebook::sptr& codebook)
{
    const timing times(loop, hold);
    auto apply = multiplier(n_tx, streams, times.hold);
    if (codebook && (codebook->values().n_tx != n_tx || codebook->values().streams != streams))
        throw std::invalid_argument("codebook must have the same n_tx and streams, not " +
                                    std::to_string(codebook->values().n_tx) + " and " +
                                    std::to_string(codebook->values().streams));
    return sptr(new matrix_precoder({ true, n_tx, streams, times.subcarriers, codebook }, times,
                                    std::move(apply)));
}

matrix_precoder::matrix_precoder(const update_format& format, const timing& times,
                                 core_ptr<mimosm_apply_channel> apply)
    : closed_loop_precoder("matrix_precoder",
                           { { port_group::signals("streams", 1, format.columns) },
                             { port_group::signals("tx", 1, format.rows) } },
                           format, times),
      d_apply(std::move(apply))
{
}

void matrix_precoder::precode(const buffers& io, const gr_complex* precoders, size_t /*count*/,
                              size_t frames)
{
    mimosm_apply_channel_process(d_apply.get(), io.in<gr_complex>(), precoders,
                                 io.out<gr_complex>(), frames);
}

frame_block::port_layout designed_precoder::ports(const plan& how, int streams)
{
    if (!how.design_only)
        return ports_with_precoder(how.n_tx, streams, how.times.hold);
    if (how.times.messages || how.times.hold != 1)
        throw std::invalid_argument("design_only turns each matrix of a stream into a precoder, so "
                                    "leave out hold and feedback");
    return { {}, { port_group::matrices("precoder", 1, how.n_tx, streams) } };
}

designed_precoder::designed_precoder(const std::string& name, plan how, design_ptr design)
    : closed_loop_precoder(name, ports(how, mimosm_precoder_design_streams(design.get())),
                           { false, how.n_rx, how.n_tx, how.times.subcarriers }, how.times),
      d_plan(std::move(how)),
      d_design(std::move(design)),
      d_streams(mimosm_precoder_design_streams(d_design.get())),
      d_apply(multiplier(d_plan.n_tx, d_streams, d_plan.times.hold))
{
}

void designed_precoder::set_noise_var(double noise_var)
{
    auto design = d_plan.design(noise_var);
    const auto guard = lock();
    d_design.swap(design);
}

void designed_precoder::precode(const buffers& io, const gr_complex* csi, size_t count,
                                size_t frames)
{
    gr_complex* precoders =
        room_for(count * d_plan.n_tx * d_streams,
                 *io.out<gr_complex>(d_plan.design_only ? 0 : d_plan.n_tx), d_precoders);
    mimosm_precoder_design_process(d_design.get(), csi, precoders, count);
    if (!d_plan.design_only)
        mimosm_apply_channel_process(d_apply.get(), io.in<gr_complex>(), precoders,
                                     io.out<gr_complex>(), frames);
}

linear_precoder::sptr linear_precoder::make(int n_tx, int n_rx, const std::string& method,
                                            int64_t hold, double noise_var, int streams,
                                            const loop_options& loop, bool design_only)
{
    const auto kind = choice<mimosm_precoding_method>("method", method, { "zf", "mmse", "svd" });
    const auto design = [=](double noise) {
        const mimosm_linear_precoding_config config{ kind, n_tx, n_rx, streams, noise };
        return core_create(mimosm_linear_design_create, mimosm_precoder_design_destroy, &config);
    };
    auto first = design(noise_var);
    return sptr(new linear_precoder(
        "linear_precoder", { design, n_tx, n_rx, { loop, hold }, design_only }, std::move(first)));
}

mean_feedback_precoder::sptr mean_feedback_precoder::make(const codebook::sptr& codebook,
                                                          const channel_stats::sptr& stats,
                                                          double noise_var, double correlation,
                                                          double error_var, const std::string& rule,
                                                          int64_t hold, const loop_options& loop,
                                                          bool design_only)
{
    const auto kind = choice<mimosm_mean_rule>("rule", rule, { "chernoff", "snr", "beam" });
    const auto design = [=](double noise) {
        const mimosm_mean_feedback_config config{ core_of(codebook), core_of(stats), noise,
                                                  correlation,       error_var,      kind };
        return core_create(mimosm_mean_design_create, mimosm_precoder_design_destroy, &config);
    };
    auto first = design(noise_var);
    return sptr(new mean_feedback_precoder(
        "mean_feedback_precoder",
        { design, stats->n_tx(), stats->n_rx(), { loop, hold }, design_only }, std::move(first)));
}

covariance_precoder::sptr covariance_precoder::make(const codebook::sptr& codebook,
                                                    const channel_stats::sptr& stats,
                                                    double noise_var, int64_t hold, int fft_size,
                                                    const std::vector<int>& subcarriers)
{
    const auto design = [=](double noise) {
        const mimosm_covariance_config config{ core_of(codebook),
                                               core_of(stats),
                                               noise,
                                               fft_size,
                                               subcarriers.empty() ? nullptr : subcarriers.data(),
                                               subcarriers.size() };
        const size_t count = core_call(mimosm_covariance_count, &config);
        std::vector<gr_complex> table(count * stats->n_tx() * stats->n_tx());
        core_call(mimosm_covariance_precoders, &config, table.data());
        return table;
    };
    auto table = design(noise_var);
    if (fft_size && !hold)
        throw std::invalid_argument(
            "hold must be at least 1 with fft_size, since each subcarrier has its own precoder");
    auto apply = multiplier(stats->n_tx(), stats->n_tx(), hold);
    return sptr(
        new covariance_precoder(stats->n_tx(), hold, design, std::move(table), std::move(apply)));
}

covariance_precoder::covariance_precoder(int n_tx, int64_t hold, table_maker design,
                                         std::vector<gr_complex> table,
                                         core_ptr<mimosm_apply_channel> apply)
    : frame_block("covariance_precoder", ports_with_precoder(n_tx, n_tx, hold)),
      d_design(std::move(design)),
      d_table(std::move(table)),
      d_apply(std::move(apply))
{
}

std::vector<gr_complex> covariance_precoder::precoders() const
{
    const auto guard = lock();
    return d_table;
}

void covariance_precoder::set_noise_var(double noise_var)
{
    auto table = d_design(noise_var);
    const auto guard = lock();
    d_table.swap(table);
}

void covariance_precoder::run(const buffers& io, size_t frames)
{
    const port_group& group = layout().outputs[1];
    const size_t entries = group.shape[0] * group.shape[1],
                 count = group.items_in(clock(), frames, 1);
    gr_complex* precoders = room_for(count * entries, *io.out<gr_complex>(n_tx()), d_precoders);
    size_t at = group.items_in(0, clock(), 1) % (d_table.size() / entries) * entries;
    for (size_t i = 0; i < count; i++, at = at + entries < d_table.size() ? at + entries : 0)
        std::copy_n(d_table.data() + at, entries, precoders + i * entries);
    mimosm_apply_channel_process(d_apply.get(), io.in<gr_complex>(), precoders,
                                 io.out<gr_complex>(), frames);
}

effective_channel::sptr effective_channel::make(int n_tx, int n_rx, int streams)
{
    auto core = core_create(mimosm_effective_channel_create, mimosm_effective_channel_destroy, n_tx,
                            n_rx, streams);
    require_range("streams", streams, 1, n_tx);
    return sptr(new effective_channel(n_tx, n_rx, streams, std::move(core)));
}

effective_channel::effective_channel(int n_tx, int n_rx, int streams,
                                     core_ptr<mimosm_effective_channel> core)
    : frame_block("effective_channel", { { port_group::matrices("csi", 1, n_rx, n_tx),
                                           port_group::matrices("precoder", 1, n_tx, streams) },
                                         { port_group::matrices("csi", 1, n_rx, streams) } }),
      d_core(std::move(core))
{
}

void effective_channel::run(const buffers& io, size_t frames)
{
    mimosm_effective_channel_process(d_core.get(), *io.in<gr_complex>(), *io.in<gr_complex>(1),
                                     *io.out<gr_complex>(), frames);
}

} // namespace gr::mimosm
