/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The blocks as a C++ program uses them. */
#define BOOST_TEST_MODULE blocks
#include <gnuradio/blocks/head.h>
#include <gnuradio/mimosm/bit_source.h>
#include <gnuradio/mimosm/error_rate.h>
#include <gnuradio/mimosm/fading_source.h>
#include <gnuradio/mimosm/kronecker_channel.h>
#include <gnuradio/mimosm/linear_detector.h>
#include <gnuradio/mimosm/mapper.h>
#include <gnuradio/mimosm/ml_detector.h>
#include <gnuradio/top_block.h>

#include <boost/math/special_functions/bessel.hpp>
#include <boost/test/unit_test.hpp>

using namespace gr::mimosm;

BOOST_AUTO_TEST_CASE(a_flowgraph_has_the_error_rate_of_bpsk_with_two_branches)
{
    constexpr uint64_t count = 400003;
    constexpr double snr = 4;
    const auto book = codebook::make("sm-1tx-bpsk");
    const auto head = gr::blocks::head::make(1, count);
    const auto map = mapper::make(book);
    const auto channel = kronecker_channel::make(channel_stats::make(1, 2), 1 / snr);
    const auto detect = ml_detector::make(book, 2);
    const auto counter = error_rate::make();
    const auto graph = gr::make_top_block("link");
    graph->connect(bit_source::make(), 0, head, 0);
    graph->connect(head, 0, map, 0);
    graph->connect(map, 0, channel, 0);
    for (int port = 0; port < 3; port++)
        graph->connect(channel, port, detect, port);
    graph->connect(head, 0, counter, 0);
    graph->connect(detect, 0, counter, 1);
    graph->run();

    const double p = (1 - std::sqrt(snr / (1 + snr))) / 2, expected = count * p * p * (3 - 2 * p);
    BOOST_TEST(counter->counts().bits == count);
    BOOST_TEST(std::abs(static_cast<double>(counter->counts().bit_errors) - expected) <
               4 * std::sqrt(expected));
}

BOOST_AUTO_TEST_CASE(jakes_fading_is_correlated_as_bessel_j0)
{
    constexpr size_t links = 64, count = 40000;
    constexpr double doppler = 0.05;
    const auto source = fading_source::make(channel_stats::make(8, 8, 0.0, "low", 0, doppler));
    std::vector<gr_complex> h(count * links);
    source->process(source->plan_frames(count), {}, { h.data() });
    for (size_t lag = 0; lag <= 60; lag += 4) {
        std::complex<double> sum = 0;
        for (size_t i = lag * links; i < h.size(); i++)
            sum += h[i] * std::conj(h[i - lag * links]);
        const double expected =
            boost::math::cyl_bessel_j(0, 2 * M_PI * doppler * static_cast<double>(lag));
        // There is about one independent value per Doppler period.
        BOOST_TEST(std::abs(sum / static_cast<double>(h.size() - lag * links) - expected) <
                   4 / std::sqrt(links * count * doppler));
    }
}

BOOST_AUTO_TEST_CASE(wrong_parameters_throw_invalid_argument)
{
    const auto book = codebook::make("smx-2tx-qpsk");
    BOOST_CHECK_THROW(mapper::make(nullptr), std::invalid_argument);
    BOOST_CHECK_THROW(ml_detector::make(nullptr, 2), std::invalid_argument);
    BOOST_CHECK_THROW(kronecker_channel::make(nullptr), std::invalid_argument);
    BOOST_CHECK_THROW(ml_detector::make(book, -1), std::invalid_argument);
    BOOST_CHECK_THROW(linear_detector::make(book, 2)->set_noise_var(-1), std::invalid_argument);
    BOOST_CHECK_THROW(codebook::make({ 1, 2, 3 }, 1, 2), std::invalid_argument);
    BOOST_CHECK_THROW(channel_stats::make(2, 2, complex_matrix{ { 1, 0 }, { 0 } }),
                      std::invalid_argument);
    BOOST_CHECK_THROW(mapper::make(book)->process({ 0, 1, {} }, {}, {}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_port_group_fits_as_many_uses_as_its_items_allow)
{
    for (const auto& group :
         { port_group::csi(1, 1, 7, 3), port_group::csi(1, 1, 1), port_group::reports("", 5) }) {
        for (uint64_t clock = 0; clock < 20; clock++) {
            for (size_t available = 0; available < 10; available++) {
                const size_t uses = group.uses_for(clock, available, 1);
                BOOST_TEST(group.items_in(clock, uses, 1) <= available);
                BOOST_TEST(group.items_in(clock, uses + 1, 1) > available);
            }
        }
    }
}
