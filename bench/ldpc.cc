/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The LDPC decoder beside gr-fec's convolutional decoder, and the encoder beside the decoder. An
 * item is an information bit. */
#include "bench.h"
#include <gnuradio/fec/cc_decoder.h>
#include <gnuradio/fec/cc_encoder.h>
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/ldpc.h>

#include <algorithm>
#include <random>

using namespace gr::mimosm;

namespace {

constexpr size_t bits_per_call = 1 << 15;
constexpr int ldpc_iterations = 10;
constexpr double eb_n0 = 3.16; // 5 dB, at which the highest rate here still decodes

/* Of BPSK in white noise. */
std::vector<float> noisy_soft_bits(const uint8_t* sent, size_t count, double rate)
{
    const double mean = 4 * rate * eb_n0;
    std::mt19937 random(count); // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat
    std::normal_distribution<double> noise(0, std::sqrt(2 * mean));
    std::vector<float> soft(count);
    for (size_t i = 0; i < count; i++)
        soft[i] = static_cast<float>((sent[i] ? mean : -mean) + noise(random));
    return soft;
}

double share_wrong(const uint8_t* found, const harness& source)
{
    return std::inner_product(found, found + source.frames(), source.output<uint8_t>(0), 0.0,
                              std::plus(), std::not_equal_to()) /
           static_cast<double>(source.frames());
}

struct ldpc_link {
    explicit ldpc_link(const ldpc_code::sptr& its_code)
        : code(its_code),
          blocks(bits_per_call / code->k() + 1),
          bits(bit_source::make(), {}, blocks * code->k()),
          encoder(ldpc_encoder::make(code), bits.outputs(), blocks),
          soft(noisy_soft_bits(encoder.output<uint8_t>(0), blocks * code->sent(),
                               code->config().rate))
    {
    }

    ldpc_code::sptr code;
    size_t blocks;
    harness bits, encoder;
    std::vector<float> soft;
};

contender ldpc_decoding(const std::string& name, const std::shared_ptr<ldpc_link>& link,
                        bool early_stop = false)
{
    const auto decoder =
        std::make_shared<harness>(ldpc_decoder::make(link->code, ldpc_iterations, early_stop),
                                  gr_vector_const_void_star{ link->soft.data() }, link->blocks);
    return { name, link->bits.frames(), [decoder] { decoder->run(); },
             [=] { return share_wrong(decoder->output<uint8_t>(0), link->bits); } };
}

/* It gets its soft bits as the bytes that it works on. */
contender gr_fec_decoding(int k)
{
    constexpr int constraint = 7, spare = 64; // it reads a little beyond its input
    const std::vector<int> polynomials{ 109, 79 };
    const auto bits = std::make_shared<harness>(bit_source::make(), gr_vector_const_void_star(), k);
    std::vector<uint8_t> payload(bits->output<uint8_t>(0), bits->output<uint8_t>(0) + k);
    const auto coded = std::make_shared<std::vector<uint8_t>>(2 * (k + constraint) + spare);
    gr::fec::code::cc_encoder::make(k, constraint, 2, polynomials, 0, CC_TERMINATED)
        ->generic_work(payload.data(), coded->data());
    const auto soft = noisy_soft_bits(coded->data(), coded->size(), 0.5);
    std::transform(soft.begin(), soft.end(), coded->begin(), [](float x) {
        return static_cast<uint8_t>(std::clamp(128 + 8 * x, 38.F, 218.F));
    });
    const auto decoder =
        gr::fec::code::cc_decoder::make(k, constraint, 2, polynomials, 0, 0, CC_TERMINATED);
    const auto found = std::make_shared<std::vector<uint8_t>>(k + spare);
    return { "fec.cc_decoder, rate 1/2", static_cast<size_t>(k),
             [=] { decoder->generic_work(coded->data(), found->data()); },
             [=] { return share_wrong(found->data(), *bits); } };
}

} // namespace

std::vector<comparison> ldpc_comparisons()
{
    struct shape {
        int k, e, qm;
        double target;
        bool transport;
    };
    std::vector<comparison> all;
    for (const shape& s : { shape{ 8448, 16896, 1, 2, false }, shape{ 1040, 2080, 1, 1.5, false },
                            shape{ 8448, 9216, 8, 0, false }, shape{ 3840, 19200, 2, 0, false },
                            shape{ 100, 200, 4, 0, false }, shape{ 25104, 50208, 6, 0, true } }) {
        mimosm_ldpc_config config{};
        config.k = s.k;
        config.e = s.e;
        config.qm = s.qm;
        config.transport = s.transport;
        const auto link = std::make_shared<ldpc_link>(ldpc_code::make(config));
        const std::string sizes = ", k=" + std::to_string(s.k) + " e=" + std::to_string(s.e) +
                                  " qm=" + std::to_string(s.qm);
        const contender decoder = ldpc_decoding("LDPC decoder" + sizes, link),
                        peer = gr_fec_decoding(s.k);
        all.push_back({ "BER", s.target, decoder, peer });
        if (s.target > 0)
            all.push_back({ "BER", 0, ldpc_decoding("LDPC early stop" + sizes, link, true), peer });
        const contender encoder{ "LDPC encoder" + sizes, decoder.items,
                                 [link] { link->encoder.run(); }, decoder.check };
        all.push_back({ "BER", 10, encoder, decoder });
    }
    return all;
}
