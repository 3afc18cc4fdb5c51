/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A SoapySDR driver, "mimosm_loopback", whose receiver hears its own transmitter through a fixed
 * 2×2 channel with noise and impairments. It touches no hardware and no network.
 *
 * It takes only whole bursts, so it also checks the length tags. With record=FILE they go to that
 * file instead, and with play=FILE the receiver starts with those of one. */
#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/impairments.h>

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <array>
#include <deque>
#include <fstream>
#include <memory>
#include <mutex>
#include <thread>

namespace {

constexpr size_t channels = 2, most = 1024;
using sample_pair = std::array<mimosm_complex, channels>;

class loopback : public SoapySDR::Device
{
public:
    explicit loopback(const SoapySDR::Kwargs& arguments)
    {
        // 20 ppm at 2.4 GHz and 5 MS/s.
        const double offsets[] = { 0.0096, 0.0096 }, gains_db[] = { -20, -23 },
                     phases[] = { 0, 130 }, skews[] = { 0, 1.4 };
        const mimosm_impairments_config radio{ channels, offsets, 20, 0.002, false, gains_db,
                                               phases,   skews,   0,  0.1,   1,     { 1e-3, -2e-3 },
                                               1,        0,       0,  0 };
        const mimosm_apply_channel_config air{ channels, channels, 1e-4, 0, 0 };
        d_radio.reset(mimosm_impairments_create(&radio, nullptr));
        d_air.reset(mimosm_apply_channel_create(&air, nullptr));
        if (arguments.count("record"))
            d_record.open(arguments.at("record"), std::ios::binary);
        std::ifstream played(arguments.count("play") ? arguments.at("play") : "", std::ios::binary);
        for (sample_pair pair; played.read(reinterpret_cast<char*>(&pair), sizeof pair);)
            d_on_air.push_back(pair);
    }

    std::string getDriverKey() const override { return "mimosm_loopback"; }
    size_t getNumChannels(int /*direction*/) const override { return channels; }
    std::vector<std::string> listAntennas(int direction, size_t /*channel*/) const override
    {
        return { direction == SOAPY_SDR_TX ? "TX" : "RX" };
    }
    SoapySDR::RangeList getSampleRateRange(int /*direction*/, size_t /*channel*/) const override
    {
        return { { 1e5, 1e8 } };
    }
    SoapySDR::Range getGainRange(int /*direction*/, size_t /*channel*/) const override
    {
        return { 0, 100 };
    }
    size_t getStreamMTU(SoapySDR::Stream* /*stream*/) const override { return most; }

    SoapySDR::Stream* setupStream(int /*direction*/, const std::string& format,
                                  const std::vector<size_t>& used,
                                  const SoapySDR::Kwargs& /*arguments*/) override
    {
        if (format != SOAPY_SDR_CF32 || used.size() != channels)
            throw std::invalid_argument("mimosm_loopback needs two channels of CF32");
        return reinterpret_cast<SoapySDR::Stream*>(this);
    }

    int writeStream(SoapySDR::Stream* /*stream*/, const void* const* buffers, size_t count,
                    int& flags, long long /*time*/, long /*timeout*/) override
    {
        const auto* const* tx = reinterpret_cast<const mimosm_complex* const*>(buffers);
        for (size_t i = 0; i < count; i++)
            d_burst.push_back({ tx[0][i], tx[1][i] });
        if (flags & SOAPY_SDR_END_BURST) {
            const std::lock_guard guard(d_mutex);
            if (d_record.is_open())
                d_record
                    .write(reinterpret_cast<const char*>(d_burst.data()),
                           static_cast<std::streamsize>(d_burst.size() * sizeof(sample_pair)))
                    .flush();
            else
                d_on_air.insert(d_on_air.end(), d_burst.begin(), d_burst.end());
            d_burst.clear();
        }
        return static_cast<int>(count);
    }

    int readStream(SoapySDR::Stream* /*stream*/, void* const* buffers, size_t count, int& flags,
                   long long& /*time*/, long /*timeout*/) override
    {
        flags = 0;
        for (;;) {
            if (const size_t made = mimosm_impairments_pull(
                    d_radio.get(), reinterpret_cast<mimosm_complex* const*>(buffers), 0, count))
                return static_cast<int>(made);
            listen();
        }
    }

private:
    /* The next samples on the air, or silence at about the real rate. */
    void listen()
    {
        std::array<std::array<mimosm_complex, most>, channels> sent{}, heard{};
        std::unique_lock guard(d_mutex);
        const bool silent = d_on_air.empty();
        for (size_t i = 0; i < most && !d_on_air.empty(); i++, d_on_air.pop_front())
            for (size_t a = 0; a < channels; a++)
                sent[a][i] = d_on_air.front()[a];
        guard.unlock();
        if (silent)
            std::this_thread::sleep_for(std::chrono::microseconds(200));
        const mimosm_complex h[] = { { 1, 0 }, { 0.3F, 0.6F }, { -0.5F, 0.2F }, { 0, 1 } };
        const mimosm_complex* tx[] = { sent[0].data(), sent[1].data() };
        mimosm_complex* rx[] = { heard[0].data(), heard[1].data() };
        mimosm_apply_channel_process(d_air.get(), tx, h, rx, most);
        for (size_t taken = 0; taken < most;)
            taken += mimosm_impairments_push(d_radio.get(), rx, taken, most - taken);
    }

    std::unique_ptr<mimosm_impairments, void (*)(mimosm_impairments*)> d_radio{
        nullptr, mimosm_impairments_destroy
    };
    std::unique_ptr<mimosm_apply_channel, void (*)(mimosm_apply_channel*)> d_air{
        nullptr, mimosm_apply_channel_destroy
    };
    std::vector<sample_pair> d_burst;
    std::deque<sample_pair> d_on_air;
    std::ofstream d_record;
    std::mutex d_mutex;
};

// NOLINTNEXTLINE(cert-err58-cpp): SoapySDR finds a driver by such an object.
const SoapySDR::Registry registry(
    "mimosm_loopback",
    [](const SoapySDR::Kwargs& arguments) { return SoapySDR::KwargsList{ arguments }; },
    [](const SoapySDR::Kwargs& arguments) -> SoapySDR::Device* { return new loopback(arguments); },
    SOAPY_SDR_ABI_VERSION);

} // namespace
