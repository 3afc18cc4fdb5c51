/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ordering, factoring and encoding at 4×4 beside LAPACK's QR alone, with a new channel for each
 * vector. */
#include "bench.h"
#include <gnuradio/mimosm/apply_channel.h>
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/fading_source.h>
#include <gnuradio/mimosm/thp.h>

#include <complex>
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

using namespace gr::mimosm;

namespace {

constexpr int n = 4, entries = n * n;

struct inputs {
    harness bits{ bit_source::make(), {}, batch* entries };
    harness csi{ fading_source::make(channel_stats::make(n, n)), {}, batch };
};

/* Without noise, each soft bit of QPSK is the receiver's t² of its layer. */
double mean_log_determinant(const inputs& given, const std::string& ordering)
{
    const auto* h = given.csi.output<gr_complex>(0);
    const harness tx(thp_precoder::make(n, n, "qpsk", 1, ordering), { given.bits.outputs()[0], h },
                     batch);
    auto ports = tx.outputs();
    ports.push_back(h);
    const harness rx(apply_channel::make(n, n), ports, batch);
    ports = rx.outputs();
    ports.push_back(h);
    const harness soft(thp_receiver::make(n, n, "qpsk", 1, ordering, 0.4, true), ports, batch);
    double sum = 0;
    for (size_t i = 0; i < batch * 2 * n; i += 2)
        sum += std::log(std::abs(soft.output<float>(0)[i]));
    return sum / batch;
}

contender precoder(const std::shared_ptr<inputs>& given, const std::string& ordering)
{
    const auto block = std::make_shared<harness>(
        thp_precoder::make(n, n, "16qam", 1, ordering),
        gr_vector_const_void_star{ given->bits.outputs()[0], given->csi.outputs()[0] }, batch);
    return { "4x4 16-QAM THP, order " + ordering, batch, [block] { block->run(); },
             [=] { return mean_log_determinant(*given, ordering); } };
}

/* LAPACK reads the rows as columns, which leaves the determinant and the work the same. */
contender lapack(const std::shared_ptr<inputs>& given)
{
    const auto factors = std::make_shared<std::vector<gr_complex>>(batch * entries);
    const auto run = [=] {
        std::array<gr_complex, n> reflectors;
        std::array<gr_complex, 256> work;
        std::copy_n(given->csi.output<gr_complex>(0), factors->size(), factors->begin());
        for (size_t i = 0; i < batch; i++)
            LAPACKE_cgeqrf_work(LAPACK_COL_MAJOR, n, n, factors->data() + i * entries, n,
                                reflectors.data(), work.data(), work.size());
    };
    const auto check = [=] {
        run();
        double sum = 0;
        for (size_t i = 0; i < factors->size(); i++)
            sum += i % entries % (n + 1) ? 0 : std::log(std::norm((*factors)[i]));
        return sum / batch;
    };
    return { "LAPACK cgeqrf", batch, run, check };
}

} // namespace

std::vector<comparison> precoding_comparisons()
{
    const auto given = std::make_shared<inputs>();
    std::vector<comparison> all;
    for (const std::string ordering : { "vblast", "sorted", "none" })
        all.push_back({ "mean ln det of the Gram matrix", ordering == "vblast" ? 15.0 : 0,
                        precoder(given, ordering), lapack(given) });
    return all;
}
