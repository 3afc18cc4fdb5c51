/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Our detectors beside IT++'s, on i.i.d. Rayleigh channels at one SNR. */
#include "bench.h"
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/large_detector.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/ml_detector.h>

#include <itpp/base/converters.h>
#include <itpp/base/random.h>
#include <itpp/comm/modulator_nd.h>

using namespace gr::mimosm;

namespace {

constexpr double detection_noise_var = 0.1;

contender ours(const std::string& name, const std::string& codebook_name,
               const std::shared_ptr<frame_block>& block, double noise = detection_noise_var)
{
    const auto book = codebook::make(codebook_name);
    const auto stats =
        channel_stats::make(book->n_tx(), static_cast<int>(block->layout().inputs[0].antennas));
    const auto sent = std::make_shared<transmitter>(codebook_name);
    const auto channel = std::make_shared<harness>(kronecker_channel::make(stats, noise),
                                                   sent->symbols.outputs(), batch);
    const auto receiver = std::make_shared<harness>(block, channel->outputs(), batch);
    return { name, batch, [receiver, channel] { receiver->run(); },
             [=] { return sent->error_rate(*receiver); } };
}

template <typename Vector>
double error_rate_of(const std::vector<Vector>& vectors)
{
    double errors = 0;
    for (const auto& v : vectors)
        for (int i = 0; i < v.bits.size(); i++)
            errors += (v.soft_bits(i) < 0) != (v.bits(i) == 1) ? 1.0 / v.bits.size() : 0;
    return errors / static_cast<double>(vectors.size());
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
        y = h * modem->modulate_bits(bits) +
            std::sqrt(detection_noise_var) * itpp::randn_c(antennas);
    }
    const auto run = [=] {
        for (auto& v : *vectors)
            modem->demodulate_soft_bits(v.y, v.h, detection_noise_var, priors, v.soft_bits, method);
    };
    return { name, batch, run, [=] { return error_rate_of(*vectors); } };
}

/* IT++ searches real systems, so each axis is a stream of 4-PAM. Building those is not timed. */
contender itpp_sphere(double noise)
{
    struct vector {
        itpp::bvec bits;
        itpp::mat h;
        itpp::vec y;
        itpp::QLLRvec soft_bits;
    };
    const auto modem = std::make_shared<itpp::ND_UPAM>(8, 4);
    const auto vectors = std::make_shared<std::vector<vector>>(batch);
    for (auto& [bits, h, y, soft_bits] : *vectors) {
        const itpp::cmat c = itpp::randn_c(4, 4) / std::sqrt(8);
        bits = itpp::randb(16);
        h = itpp::concat_vertical(itpp::concat_horizontal(itpp::real(c), -itpp::imag(c)),
                                  itpp::concat_horizontal(itpp::imag(c), itpp::real(c)));
        y = h * modem->modulate_bits(bits) + std::sqrt(noise / 2) * itpp::randn(8);
    }
    // Its first radius, its largest, and the factor between tries: near the fastest choice.
    const double first = 1.6 * std::sqrt(4 * noise);
    const auto run = [=] {
        for (auto& v : *vectors)
            modem->sphere_decoding(v.y, v.h, first, 100, 1.7, v.soft_bits);
    };
    return { "IT++ ND_UPAM, sphere_decoding, hard", batch, run,
             [=] { return error_rate_of(*vectors); } };
}

} // namespace

std::vector<comparison> detection_comparisons()
{
    const auto enumeration = itpp::Modulator_ND::FULL_ENUM_MAXLOG;
    const std::string qam = "smx-2tx-16qam", esm = "esm-4tx8b", checked = "BER at 10 dB";
    const std::string four = "smx-4tx-16qam", at_16 = "BER at 16 dB";
    const auto large = codebook::make(four);
    const double noise = std::pow(10, -1.6);
    const contender sphere = itpp_sphere(noise);
    return {
        { at_16, 10,
          ours("4x4 16-QAM K-best, K = 16, soft", four,
               kbest_detector::make(large, 4, noise, 1, true), noise),
          sphere },
        { at_16, 0,
          ours("4x4 16-QAM sphere decoder, hard", four, sphere_detector::make(large, 4, noise),
               noise),
          sphere },
        { at_16, 0,
          ours("4x4 16-QAM EP, 10 iterations, soft", four,
               ep_detector::make(large, 4, noise, 1, true), noise),
          sphere },
        { checked, 1500,
          ours("2x2 16-QAM, exact max-log", qam,
               ml_detector::make(codebook::make(qam), 2, detection_noise_var, 1, true)),
          itpp_peer("IT++ ND_UQAM, FULL_ENUM_MAXLOG", 2, 16, enumeration) },
        { checked, 800,
          ours("ESM-4TX8b, 4 receive antennas, hard", esm,
               ml_detector::make(codebook::make(esm), 4)),
          itpp_peer("IT++ 4x4 QPSK, FULL_ENUM_MAXLOG", 4, 4, enumeration) },
        { checked, 1400,
          ours("2x2 16-QAM MMSE, soft", qam,
               linear_detector::make(codebook::make(qam), 2, detection_noise_var, 1, true)),
          itpp_peer("IT++ ND_UQAM, ZF_LOGMAP", 2, 16, itpp::Modulator_ND::ZF_LOGMAP) },
    };
}
