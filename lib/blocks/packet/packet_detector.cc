/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/packet_code.h"
#include "core_call.h"
#include <gnuradio/mimosm/core/header_symbols.h>
#include <gnuradio/mimosm/packet_detector.h>

#include <random>

namespace gr::mimosm {

namespace {

/* Data may fill 1/2, 1/4, ... 1/32 of a burst. */
constexpr unsigned padding_halvings = 5;
/* A bit that depends on the data stays the same in all of these once in 10^7. */
constexpr int padding_trials = 24;
/* The last soft bits have the oldest channel. Above this error rate they are in doubt. */
constexpr size_t judged_bits = 512;
constexpr double doubtful_rate = 1e-3;
constexpr float known_bit = 1000; // the largest prior

size_t capacity_of(const codebook& book, size_t uses) { return uses / book.slots() * book.bits(); }

} // namespace

packet_detector::sptr packet_detector::make(const codebook::sptr& codebook, int n_rx, int uses,
                                            const std::string& coding)
{
    if (!codebook)
        throw std::invalid_argument("codebook is missing");
    require_range("n_rx", n_rx, 1, MIMOSM_MAX_ANTENNAS);
    require_range("uses", uses, 16, (int64_t{ 1 } << 24) / codebook->bits() * codebook->slots());
    if (uses % codebook->slots())
        throw std::invalid_argument("uses must be a multiple of the codebook's slots");
    return sptr(new packet_detector(
        codebook, n_rx, uses, coding,
        { codebook->core(), n_rx, 1, 1, MIMOSM_DETECT_ML, MIMOSM_OUTPUT_SOFT_BITS, 1, INFINITY }));
}

packet_detector::packet_detector(const codebook::sptr& codebook, size_t n_rx, size_t uses,
                                 const std::string& coding, const mimosm_detector_config& config)
    : frame_block("packet_detector",
                  { { port_group::signals("rx", uses, n_rx),
                      port_group::matrices("csi", uses, n_rx, codebook->n_tx()),
                      port_group::bits("header", fragment_header::bits) },
                    { port_group::decisions(true, capacity_of(*codebook, uses)) },
                    uses }),
      d_codebook(codebook),
      d_plain(core_create(mimosm_detector_create, mimosm_detector_destroy, &config)),
      d_code(std::make_unique<packet_code>(capacity_of(*codebook, uses), coding)),
      d_zeros(d_code->bytes()),
      d_sent(capacity_of(*codebook, uses)),
      d_known_up_to(d_sent.size()),
      d_priors(d_sent.size())
{
    // Priors make the search longer, which the largest codebooks do not allow.
    d_informed.reset(mimosm_detector_create_with_priors(&config, nullptr));
    if (d_informed)
        find_known_bits();
}

packet_detector::~packet_detector() = default;

/* By trying, so that it holds for any code and interleaver. */
void packet_detector::find_known_bits()
{
    std::vector<uint8_t> data = d_zeros, of_zeros(d_sent.size()), varies(d_sent.size());
    std::mt19937 random; // NOLINT(cert-msc32-c,cert-msc51-cpp): it should repeat
    d_code->encode(d_zeros.data(), 0, of_zeros.data());
    for (unsigned halvings = padding_halvings; halvings > 0; halvings--) {
        const size_t used = data.size() >> halvings;
        for (int trial = 0; trial < padding_trials; trial++) {
            std::generate_n(data.begin(), used,
                            [&random] { return static_cast<uint8_t>(random()); });
            d_code->encode(data.data(), 0, d_sent.data());
            for (size_t i = 0; i < d_sent.size(); i++)
                varies[i] |= d_sent[i] ^ of_zeros[i];
        }
        for (size_t i = 0; i < d_sent.size(); i++)
            d_known_up_to[i] = varies[i] ? d_known_up_to[i] : used;
    }
}

bool packet_detector::find_priors(const uint8_t* header, const float* soft)
{
    const auto fields = fragment_header::from_bits(header);
    const size_t start = fields.fragment * d_zeros.size(), used = fields.length - start,
                 judged = std::min(judged_bits, d_sent.size());
    if (!d_informed || fields.length <= start || used > d_zeros.size() / 2 ||
        !(mimosm_expected_errors(soft + d_sent.size() - judged, judged) >
          doubtful_rate * static_cast<double>(judged)))
        return false;
    d_code->encode(d_zeros.data(), fields.scrambling(), d_sent.data());
    for (size_t i = 0; i < d_sent.size(); i++)
        d_priors[i] =
            used > d_known_up_to[i] ? 0 : known_bit * static_cast<float>(2 * d_sent[i] - 1);
    return true;
}

void packet_detector::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas, uses = layout().frame_uses,
                 codewords = uses / d_codebook->slots();
    for (size_t frame = 0; frame < frames; frame++) {
        const gr_complex* rx[MIMOSM_MAX_ANTENNAS];
        for (size_t r = 0; r < n_rx; r++)
            rx[r] = io.in<gr_complex>()[r] + frame * uses;
        const gr_complex* csi = *io.in<gr_complex>(n_rx) + frame * uses * n_rx * d_codebook->n_tx();
        const mimosm_detector_output output{ nullptr, *io.out<float>() + frame * d_sent.size(),
                                             nullptr, nullptr };
        mimosm_detector_process(d_plain.get(), rx, csi, &output, codewords);
        if (find_priors(*io.in<uint8_t>(n_rx + 1) + frame * fragment_header::bits,
                        output.soft_bits))
            mimosm_detector_process_with_priors(d_informed.get(), rx, csi, d_priors.data(), &output,
                                                codewords);
    }
}

} // namespace gr::mimosm
