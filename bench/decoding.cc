/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What priors and multilevel decoding cost, over the soft ML detector on the same samples. */
#include "bench.h"
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/mapper.h>
#include <gnuradio/mimosm/ml_detector.h>
#include <gnuradio/mimosm/multilevel_encoder.h>
#include <gnuradio/mimosm/multilevel_receiver.h>

using namespace gr::mimosm;

namespace {

/* Random bits through a multilevel code and Rayleigh fading. */
struct multilevel_link {
    multilevel_link(const multilevel_code::sptr& code, const channel_stats::sptr& stats,
                    double noise_var)
        : blocks(batch / code->uses()),
          data(bit_source::make(), {}, blocks * code->k()),
          labels(multilevel_encoder::make(code), data.outputs(), blocks),
          symbols(mapper::make(code->codebook()), labels.outputs(), batch),
          channel(kronecker_channel::make(stats, noise_var), symbols.outputs(), batch)
    {
    }

    size_t blocks;
    harness data, labels, symbols, channel;
};

template <typename Output>
double share_wrong(const harness& sent, const harness& received, size_t count)
{
    double errors = 0;
    for (size_t i = 0; i < count; i++)
        errors += (received.output<Output>(0)[i] > 0) != (sent.output<uint8_t>(0)[i] > 0) ? 1 : 0;
    return errors / static_cast<double>(count);
}

} // namespace

std::vector<comparison> decoding_comparisons()
{
    constexpr int n_rx = 4, uses = 1024;
    const double noise = std::pow(10, -0.35);
    const auto book = codebook::make("esm-4tx8b");
    const auto stats = channel_stats::make(book->n_tx(), n_rx);
    const auto code = multilevel_code::make(book, 0.5, uses, stats);
    const auto link = std::make_shared<multilevel_link>(code, stats, noise);
    const auto inputs = link->channel.outputs();
    const auto plain =
        std::make_shared<harness>(ml_detector::make(book, n_rx, noise, 1, true), inputs, batch);
    const auto informed =
        std::make_shared<harness>(ml_detector::make(book, n_rx, noise, 1, true, 1, no_clip, true),
                                  joined(inputs, plain->outputs()), batch);
    const auto receiver = std::make_shared<harness>(multilevel_receiver::make(code, n_rx, noise),
                                                    inputs, link->blocks);
    const auto detector = [&](const std::string& name, const std::shared_ptr<harness>& side) {
        return contender{ name, batch, [side] { side->run(); },
                          [=] {
                              return share_wrong<float>(link->labels, *side, batch * book->bits());
                          } };
    };
    const contender peer = detector("ml_detector, soft, without the code", plain);
    const std::string checked = "BER at 3.5 dB";
    return {
        { checked,
          8,
          { "ESM-4TX8b multilevel receiver, rate 1/2", batch, [receiver] { receiver->run(); },
            [=] { return share_wrong<uint8_t>(link->data, *receiver, link->data.frames()); } },
          peer,
          goal::cost },
        { checked, 0, detector("ESM-4TX8b ML with priors, soft", informed), peer, goal::cost },
    };
}
