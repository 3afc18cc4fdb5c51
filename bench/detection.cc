/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Our detectors beside IT++'s, on i.i.d. Rayleigh channels at one SNR. */
#include "bench.h"
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/ml_detector.h>

#include <itpp/base/random.h>
#include <itpp/comm/modulator_nd.h>

using namespace gr::mimosm;

namespace {

constexpr double noise_var = 0.1;

contender ours(const std::string& name, const std::string& codebook_name,
               const std::shared_ptr<detector>& block)
{
    const auto book = codebook::make(codebook_name);
    const auto stats =
        channel_stats::make(book->n_tx(), static_cast<int>(block->layout().inputs[0].antennas));
    const auto sent = std::make_shared<transmitter>(codebook_name);
    const auto channel = std::make_shared<harness>(kronecker_channel::make(stats, noise_var),
                                                   sent->symbols.outputs(), batch);
    const auto receiver = std::make_shared<harness>(block, channel->outputs(), batch);
    return { name, batch, [receiver, channel] { receiver->run(); },
             [=] { return sent->error_rate(*receiver); } };
}

contender itpp_peer(const std::string& name, int antennas, int order,
                    itpp::Modulator_ND::Soft_Demod_Method method)
{
    struct vector {
        itpp::bvec bits;
        itpp::cmat h;
        itpp::cvec y;
        itpp::QLLRvec soft_bits;
    };
    const auto modem = std::make_shared<itpp::ND_UQAM>(antennas, order);
    const itpp::QLLRvec priors = itpp::zeros_i(itpp::sum(modem->get_k()));
    const auto vectors = std::make_shared<std::vector<vector>>(batch);
    for (auto& [bits, h, y, soft_bits] : *vectors) {
        bits = itpp::randb(priors.size());
        h = itpp::randn_c(antennas, antennas) /
            std::sqrt(antennas); // its symbols each have energy 1
        y = h * modem->modulate_bits(bits) + std::sqrt(noise_var) * itpp::randn_c(antennas);
    }
    const auto run = [=] {
        for (auto& v : *vectors)
            modem->demodulate_soft_bits(v.y, v.h, noise_var, priors, v.soft_bits, method);
    };
    return { name, batch, run, [=] {
                double errors = 0;
                for (const auto& v : *vectors)
                    for (int i = 0; i < priors.size(); i++)
                        errors += (v.soft_bits(i) < 0) != (v.bits(i) == 1) ? 1 : 0;
                return errors / (static_cast<double>(batch) * priors.size());
            } };
}

} // namespace

std::vector<comparison> detection_comparisons()
{
    const auto enumeration = itpp::Modulator_ND::FULL_ENUM_MAXLOG;
    const std::string qam = "smx-2tx-16qam", esm = "esm-4tx8b", checked = "BER at 10 dB";
    return {
        { checked, 700,
          ours("2x2 16-QAM, exact max-log", qam,
               ml_detector::make(codebook::make(qam), 2, noise_var, 1, true)),
          itpp_peer("IT++ ND_UQAM, FULL_ENUM_MAXLOG", 2, 16, enumeration) },
        { checked, 400,
          ours("ESM-4TX8b, 4 receive antennas, hard", esm,
               ml_detector::make(codebook::make(esm), 4)),
          itpp_peer("IT++ 4x4 QPSK, FULL_ENUM_MAXLOG", 4, 4, enumeration) },
        { checked, 800,
          ours("2x2 16-QAM MMSE, soft", qam,
               linear_detector::make(codebook::make(qam), 2, noise_var, 1, true)),
          itpp_peer("IT++ ND_UQAM, ZF_LOGMAP", 2, 16, itpp::Modulator_ND::ZF_LOGMAP) },
    };
}
