/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The simulator's 2×2 16-QAM ML sweep, as an IT++ user would write it. It takes the vectors per
 * point and the SNRs in dB, and prints its seconds and its bit error rate over all points. */
#include <itpp/base/random.h>
#include <itpp/comm/error_counters.h>
#include <itpp/comm/modulator_nd.h>

#include <chrono>
#include <cstdio>

int main(int argc, char** argv)
try {
    const std::vector<std::string> words(argv, argv + argc);
    const int vectors = std::stoi(words.at(1));
    itpp::ND_UQAM modem(2, 16);
    const itpp::QLLRvec priors = itpp::zeros_i(8);
    itpp::QLLRvec soft_bits;
    itpp::BERC counter;
    const auto start = std::chrono::steady_clock::now();
    for (size_t point = 2; point < words.size(); point++) {
        const double noise_var = std::pow(10, -std::stod(words[point]) / 10);
        for (int i = 0; i < vectors; i++) {
            const itpp::bvec bits = itpp::randb(8);
            const itpp::cmat h = itpp::randn_c(2, 2) / std::sqrt(2);
            const itpp::cvec y =
                h * modem.modulate_bits(bits) + std::sqrt(noise_var) * itpp::randn_c(2);
            modem.demodulate_soft_bits(y, h, noise_var, priors, soft_bits,
                                       itpp::Modulator_ND::FULL_ENUM_MAXLOG);
            counter.count(bits, soft_bits < 0);
        }
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::printf("%g %g\n", seconds.count(), counter.get_errorrate());
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "itpp-sweep: %s\n", error.what());
    return 2;
}
