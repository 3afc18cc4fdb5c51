/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The trellis decoder beside gr-trellis, and the joint receivers beside the plain search. */
#include "bench.h"
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_double_mapped.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/mimosm/apply_channel.h>
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/grid_fading_source.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/optimum_receiver.h>
#include <gnuradio/mimosm/pilot_insert.h>
#include <gnuradio/mimosm/sttc.h>
#include <gnuradio/trellis/viterbi.h>

using namespace gr::mimosm;

namespace {

constexpr size_t packets = 32;

struct coded_link {
    coded_link(const std::string& name, int length)
        : code(trellis_code::make(name)),
          packet(length),
          steps(packets * (length + code->values().tail)),
          bits(bit_source::make(), {}, packets * length * code->bits()),
          tx(sttc_encoder::make(code, length), bits.outputs(), packets)
    {
    }

    template <typename Decided>
    double error_rate(Decided decided) const
    {
        double errors = 0;
        for (size_t i = 0; i < bits.frames(); i++)
            errors += decided(i) != bits.output<uint8_t>(0)[i] ? 1 : 0;
        return errors / static_cast<double>(bits.frames());
    }

    /* The outputs of one more block, which lasts as long as the link. */
    gr_vector_const_void_star add(const std::shared_ptr<frame_block>& block,
                                  const gr_vector_const_void_star& feeds, size_t frames)
    {
        return stages.emplace_back(std::make_unique<harness>(block, feeds, frames))->outputs();
    }

    trellis_code::sptr code;
    int packet;
    size_t steps;
    harness bits, tx;
    std::vector<std::unique_ptr<harness>> stages;
};

using coded_ptr = std::shared_ptr<coded_link>;

contender decoding(const std::string& name, const coded_ptr& link,
                   const std::shared_ptr<frame_block>& block,
                   const gr_vector_const_void_star& feeds)
{
    const auto receiver = std::make_shared<harness>(block, feeds, packets);
    return { name, link->steps, [receiver] { receiver->run(); },
             [=] {
                 return link->error_rate([&](size_t i) { return receiver->output<uint8_t>(0)[i]; });
             } };
}

/* It gets its branch metrics ready-made. `received` is one antenna, and csi. */
contender gr_trellis(const coded_ptr& link, const gr_vector_const_void_star& received)
{
    const mimosm_trellis_code_values& code = link->code->values();
    const auto *y = static_cast<const gr_complex*>(received[0]),
               *h = static_cast<const gr_complex*>(received[1]);
    const auto metrics = std::make_shared<std::vector<float>>();
    for (size_t step = 0; step < link->steps; step++)
        for (const auto* x = code.points; x < code.points + 2L * code.n_labels; x += 2)
            metrics->push_back(std::norm(y[step] - h[2 * step] * gr_complex(x[0]) -
                                         h[2 * step + 1] * gr_complex(x[1])));
    const int branches = code.states << code.bits, length = link->packet + code.tail;
    const gr::trellis::fsm machine(1 << code.bits, code.states, code.n_labels,
                                   { code.next_states, code.next_states + branches },
                                   { code.labels, code.labels + branches });
    const auto block = gr::trellis::viterbi_b::make(machine, length, 0, 0);
    const auto inputs = std::make_shared<std::vector<uint8_t>>(link->steps);
    // general_work only counts its items off against these buffers.
    const auto detail = gr::make_block_detail(1, 1);
    const auto buffer =
        gr::buffer_double_mapped::make_buffer(1 << 20, sizeof(float), 1, 1, block, block);
    detail->set_input(0, gr::buffer_add_reader(buffer, 0, block));
    block->set_detail(detail);
    const auto run = [=] {
        gr_vector_int available{ static_cast<int>(metrics->size()) };
        gr_vector_const_void_star in{ metrics->data() };
        gr_vector_void_star out{ inputs->data() };
        block->general_work(static_cast<int>(inputs->size()), available, in, out);
    };
    return { "trellis.viterbi_b, without branch metrics", link->steps, run, [=] {
                const size_t packet = link->packet;
                return link->error_rate([&](size_t i) {
                    return (*inputs)[i / 2 / packet * length + i / 2 % packet] >> (1 - i % 2) & 1;
                });
            } };
}

void add_joint(std::vector<comparison>& all, const std::string& title, const coded_ptr& link,
               const pilot_grid::sptr& grid, const channel_stats::sptr& stats, double noise_var)
{
    auto feeds = link->add(pilot_insert::make(grid), link->tx.outputs(), packets);
    feeds.push_back(link->add(grid_fading_source::make(grid, stats), {}, packets)[0]);
    const auto rx = link->add(apply_channel::make(2, 2, noise_var), feeds, packets * grid->size());
    const auto receiver = [&](const std::string& method, bool trained) {
        return decoding(
            title + (trained ? "trained" : method), link,
            optimum_receiver::make(link->code, grid, stats, noise_var, method, 8, trained), rx);
    };
    const bool narrow = grid->values().config.n_subcarriers == 1;
    auto plain = receiver("ml", false);
    if (narrow) {
        const auto known =
            link->add(kronecker_channel::make(stats, noise_var), link->tx.outputs(), link->steps);
        plain = decoding("sttc_decoder, a known matrix per step", link,
                         sttc_decoder::make(link->code, 2, link->packet), known);
    }
    all.push_back({ "BER", narrow ? 10.0 : 0, receiver("optimum", false), plain, goal::cost });
    all.push_back(
        { "BER", 0, receiver(narrow ? "optimum" : "smoothed", narrow), plain, goal::cost });
}

} // namespace

std::vector<comparison> trellis_comparisons()
{
    const auto link = std::make_shared<coded_link>("qpsk-8-pcsi", 100);
    const auto received = link->add(kronecker_channel::make(channel_stats::make(2, 1), 0.1),
                                    link->tx.outputs(), link->steps);
    std::vector<comparison> all{ { "BER at 10 dB", 10,
                                   decoding("Trellis: 8-state QPSK, 2x1", link,
                                            sttc_decoder::make(link->code, 1), received),
                                   gr_trellis(link, received) } };
    add_joint(all, "Trellis: 4 states, 2x2, ", std::make_shared<coded_link>("qpsk-4-stc1", 129),
              pilot_grid::preamble(2, 130, 1, 2, true), channel_stats::make(2, 2, 0.7, 0.7, 1),
              0.2);
    add_joint(all, "Trellis: OFDM, 64 states, ",
              std::make_shared<coded_link>("qpsk-64-alamouti", 104), pilot_grid::ht40(2),
              channel_stats::make(2, 2, 0.7, 0.7, 1, 0, "bessel", 1, 15.9e-9), 1);
    return all;
}
