/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A SoapySDR driver, "mimosm_loopback", whose receiver hears its own transmitter through a fixed
 * channel with noise and impairments. It touches no hardware and no network.
 *
 * It fails as radios do. Gains, bandwidths and the IQ balance act, the converter rounds and clips,
 * and the second channel of an untimed burst starts late. Its clock waits for the host, so that a
 * busy machine changes no result. The device's arguments are:
 *
 *   like=DRIVER  whose channels, antennas, ranges and defaults it has
 *   overflow=N   the receiver loses every Nth buffer that holds a signal
 *   record=FILE  what is sent goes to that file instead, without its long silences
 *   play=FILE    the receiver starts with such a file
 *
 * It prints a line for each burst that has reached the receiver. */
#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/impairments.h>

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <deque>
#include <fstream>
#include <iostream>
#include <memory>
#include <mutex>
#include <numeric>
#include <thread>
#include <utility>

namespace {

constexpr size_t most_channels = 2, buffer = 1024;
constexpr size_t queued = 8 * buffer; // a transmission that is longer counts as a stream
constexpr size_t untimed_skew = 100;
constexpr size_t filter_taps = 63;
constexpr int most_tries = 200;
using sample_pair = std::array<mimosm_complex, most_channels>;

/* Arrays are by direction: the transmitter, and then the receiver. */
struct model {
    size_t channels;
    std::array<std::vector<std::string>, 2> antennas; // the last one is connected
    std::array<SoapySDR::Range, 2> gains;
    double least_bandwidth; // which a request of 0 gets; 0 if that means no filter
    bool balance_is_gain;   // so that 0 silences I
    int bits;
};

const model& model_of(const std::string& driver)
{
    static const std::map<std::string, model> models{
        { "lime",
          { 2,
            { { { "BAND1", "BAND2" }, { "LNAL", "LNAH" } } },
            { { { -12, 64 }, { -12, 61 } } },
            0,
            true,
            12 } },
        { "bladerf",
          { 2,
            { { { "TX" }, { "RX" } } },
            { { { -23.75, 66 }, { -15, 60 } } },
            200e3,
            false,
            12 } },
        { "plutosdr",
          { 1,
            { { { "A" }, { "A_BALANCED" } } },
            { { { 0, 89 }, { 0, 73 } } },
            200e3,
            false,
            12 } },
        { "hackrf",
          { 1, { { { "TX/RX" }, { "TX/RX" } } }, { { { 0, 61 }, { 0, 116 } } }, 0, false, 8 } },
        { "rtlsdr", { 1, { { {}, { "RX" } } }, { { {}, { 0, 49.6 } } }, 0, false, 8 } },
    };
    return models.at(driver);
}

/* One channel in one direction, between the host's samples and the antenna. */
struct front_end {
    double gain_db = 0, bandwidth = 0, balance = 1;
    bool connected = true;
    std::vector<float> taps;
    std::deque<mimosm_complex> past = std::deque<mimosm_complex>(filter_taps);
    float gain = 1;

    /* A gain of `unity_db` changes no level. */
    void tune(double samp_rate, double unity_db)
    {
        constexpr double leakage_db = -50; // from a port without an antenna
        gain = static_cast<float>(
            std::pow(10, (gain_db - unity_db + (connected ? 0 : leakage_db)) / 20));
        taps.clear();
        for (size_t i = 0; bandwidth > 0 && bandwidth < samp_rate && i < filter_taps; i++) {
            const double time = static_cast<double>(i) - (filter_taps - 1) / 2.0 + 1e-9;
            taps.push_back(
                static_cast<float>(std::sin(M_PI * time * bandwidth / samp_rate) / (M_PI * time) *
                                   std::pow(std::cos(M_PI * time / filter_taps), 2)));
        }
    }

    mimosm_complex pass(mimosm_complex x)
    {
        x = mimosm_complex(x.real() * static_cast<float>(balance), x.imag()) * gain;
        if (taps.empty())
            return x;
        past.pop_back();
        past.push_front(x);
        return std::inner_product(taps.begin(), taps.end(), past.begin(), mimosm_complex());
    }
};

class loopback : public SoapySDR::Device
{
public:
    explicit loopback(SoapySDR::Kwargs arguments)
        : d_model(model_of(arguments["like"])), d_overflow(std::stoul("0" + arguments["overflow"]))
    {
        // 20 ppm at 2.4 GHz and 5 MS/s.
        const double offsets[] = { 0.0096, 0.0096 }, gains_db[] = { -13, -16 },
                     phases[] = { 0, 130 }, skews[] = { 0, 1.4 };
        const mimosm_impairments_config radio{
            most_channels,   offsets, 20, 0.002, false, gains_db, phases, skews, 0, 0.1, 1,
            { 1e-3, -2e-3 }, 0,       0,  0,     0
        };
        const mimosm_apply_channel_config air{ most_channels, most_channels, 1e-4, 0, 0 };
        d_radio.reset(mimosm_impairments_create(&radio, nullptr));
        d_air.reset(mimosm_apply_channel_create(&air, nullptr));
        if (!arguments["record"].empty())
            d_record.open(arguments["record"], std::ios::binary);
        std::ifstream played(arguments["play"], std::ios::binary);
        for (sample_pair pair; played.read(reinterpret_cast<char*>(&pair), sizeof pair);)
            d_on_air.push_back(pair);
    }

    std::string getDriverKey() const override { return "mimosm_loopback"; }
    size_t getNumChannels(int /*direction*/) const override { return d_model.channels; }
    std::vector<std::string> listAntennas(int direction, size_t /*channel*/) const override
    {
        return d_model.antennas.at(direction);
    }
    void setAntenna(int direction, size_t channel, const std::string& name) override
    {
        d_ends.at(direction).at(channel).connected = name == d_model.antennas.at(direction).back();
    }
    SoapySDR::RangeList getSampleRateRange(int /*direction*/, size_t /*channel*/) const override
    {
        return { { 1e5, 6e7 } };
    }
    void setSampleRate(int /*direction*/, size_t /*channel*/, double rate) override
    {
        d_rate = rate;
    }
    SoapySDR::Range getGainRange(int direction, size_t /*channel*/) const override
    {
        return d_model.gains.at(direction);
    }
    void setGain(int direction, size_t channel, double gain_db) override
    {
        d_ends.at(direction).at(channel).gain_db = gain_db;
    }
    void setBandwidth(int direction, size_t channel, double bandwidth) override
    {
        d_ends.at(direction).at(channel).bandwidth = std::max(bandwidth, d_model.least_bandwidth);
    }
    bool hasIQBalance(int /*direction*/, size_t /*channel*/) const override
    {
        return d_model.channels > 1;
    }
    void setIQBalance(int direction, size_t channel, const std::complex<double>& balance) override
    {
        d_ends.at(direction).at(channel).balance =
            std::abs(balance) + (d_model.balance_is_gain ? 0 : 1);
    }
    size_t getStreamMTU(SoapySDR::Stream* /*stream*/) const override { return buffer; }

    /* The path loss suits two thirds of the transmitter's range of gains, and half the receiver's.
     */
    SoapySDR::Stream* setupStream(int direction, const std::string& format,
                                  const std::vector<size_t>& used,
                                  const SoapySDR::Kwargs& /*arguments*/) override
    {
        if (format != SOAPY_SDR_CF32 || used.size() != d_model.channels)
            throw std::invalid_argument("mimosm_loopback needs all its channels, as CF32");
        const auto range = d_model.gains.at(direction);
        const double share = direction == SOAPY_SDR_TX ? 2.0 / 3 : 0.5;
        for (auto& end : d_ends.at(direction))
            end.tune(d_rate, range.minimum() + share * (range.maximum() - range.minimum()));
        return reinterpret_cast<SoapySDR::Stream*>(this);
    }

    int writeStream(SoapySDR::Stream* /*stream*/, const void* const* buffers, size_t count,
                    int& flags, long long /*time*/, long /*timeout*/) override
    {
        const bool ends = (flags & SOAPY_SDR_END_BURST) && count <= buffer;
        count = std::min(count, buffer);
        if (d_streaming && (d_record.is_open() || waiting() >= queued)) {
            wait_a_buffer();
            if (!d_record.is_open())
                return 0;
        }
        const auto* const* tx = reinterpret_cast<const mimosm_complex* const*>(buffers);
        for (size_t i = 0; i < count; i++) {
            d_pending.emplace_back();
            for (size_t a = 0; a < d_model.channels; a++)
                d_pending.back()[a] = d_ends[SOAPY_SDR_TX][a].pass(tx[a][i]);
        }
        if (ends) {
            d_pending.resize(d_pending.size() + untimed_skew + 2 * buffer);
            for (size_t i = d_pending.size(); i-- > 0;)
                d_pending[i][1] = i < untimed_skew ? 0 : d_pending[i - untimed_skew][1];
        }
        d_streaming = !ends && (d_streaming || d_pending.size() >= queued);
        if (ends || d_streaming)
            send();
        return static_cast<int>(count);
    }

    int readStream(SoapySDR::Stream* /*stream*/, void* const* buffers, size_t count, int& flags,
                   long long& /*time*/, long /*timeout*/) override
    {
        flags = 0;
        std::array<std::array<mimosm_complex, buffer>, most_channels> heard{};
        mimosm_complex* rx[] = { heard[0].data(), heard[1].data() };
        size_t made = 0;
        // After a result of 0 GNU Radio's source would sleep for long, so that is kept rare.
        for (int tries = 0; !made && tries < most_tries; tries++) {
            made = mimosm_impairments_pull(d_radio.get(), rx, 0, std::min(count, buffer));
            if (const int error = made ? 0 : listen())
                return error;
        }
        const float steps = std::ldexp(1.0F, d_model.bits - 1);
        const auto convert = [steps](float x) {
            return std::clamp(std::rint(x * steps), -steps, steps - 1) / steps;
        };
        for (size_t a = 0; a < d_model.channels; a++) {
            for (size_t i = 0; i < made; i++) {
                const mimosm_complex x = d_ends[SOAPY_SDR_RX][a].pass(heard[a][i]);
                static_cast<mimosm_complex*>(buffers[a])[i] = { convert(x.real()),
                                                                convert(x.imag()) };
            }
        }
        return static_cast<int>(made);
    }

private:
    void wait_a_buffer() const
    {
        std::this_thread::sleep_for(std::chrono::duration<double>(buffer / d_rate));
    }

    size_t waiting()
    {
        const std::lock_guard guard(d_mutex);
        return d_on_air.size();
    }

    void send()
    {
        const std::lock_guard guard(d_mutex);
        for (const auto& pair : d_pending) {
            d_zeros = pair == sample_pair{} ? d_zeros + 1 : 0;
            if (!d_record.is_open())
                d_on_air.push_back(pair);
            else if (d_zeros <= 2 * buffer)
                d_record.write(reinterpret_cast<const char*>(&pair), sizeof pair);
        }
        d_record.flush();
        d_pending.clear();
    }

    /* Takes the next buffer from the air, at no more than the real rate. Returns 0 or an error. */
    int listen()
    {
        wait_a_buffer();
        std::array<std::array<mimosm_complex, buffer>, most_channels> sent{}, heard{};
        std::unique_lock guard(d_mutex);
        if (d_streaming && d_on_air.size() < buffer)
            return 0;
        bool signal = false;
        for (size_t i = 0; i < buffer && !d_on_air.empty(); i++, d_on_air.pop_front()) {
            signal |= d_on_air.front() != sample_pair{};
            for (size_t a = 0; a < most_channels; a++)
                sent[a][i] = d_on_air.front()[a];
        }
        guard.unlock();
        if (std::exchange(d_had_signal, signal) && !signal)
            std::cerr << "mimosm_loopback: heard a burst\n";
        if (signal && d_overflow && ++d_signal_buffers % d_overflow == 0)
            return SOAPY_SDR_OVERFLOW;
        const mimosm_complex h[] = { { 1, 0 }, { 0.3F, 0.6F }, { -0.5F, 0.2F }, { 0, 1 } };
        const mimosm_complex* tx[] = { sent[0].data(), sent[1].data() };
        mimosm_complex* rx[] = { heard[0].data(), heard[1].data() };
        mimosm_apply_channel_process(d_air.get(), tx, h, rx, buffer);
        for (size_t taken = 0; taken < buffer;)
            taken += mimosm_impairments_push(d_radio.get(), rx, taken, buffer - taken);
        return 0;
    }

    const model& d_model;
    const size_t d_overflow;
    double d_rate = 1e6;
    std::array<std::array<front_end, most_channels>, 2> d_ends;
    std::unique_ptr<mimosm_impairments, void (*)(mimosm_impairments*)> d_radio{
        nullptr, mimosm_impairments_destroy
    };
    std::unique_ptr<mimosm_apply_channel, void (*)(mimosm_apply_channel*)> d_air{
        nullptr, mimosm_apply_channel_destroy
    };
    std::vector<sample_pair> d_pending;
    std::deque<sample_pair> d_on_air;
    std::atomic<bool> d_streaming = false;
    bool d_had_signal = false;
    size_t d_zeros = 0, d_signal_buffers = 0;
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
