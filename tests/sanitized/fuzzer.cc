/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libFuzzer's entry for the parsers. MIMOSM_PARSER picks one. What is accepted must also work. */
#include "estimation/stats_message.h"
#include "precoding/update_message.h"
#include <gnuradio/mimosm/core/adaptive.h>
#include <gnuradio/mimosm/core/lte_bch.h>
#include <gnuradio/mimosm/core/wifi_receiver.h>
#include <gnuradio/mimosm/core/wifi_transmitter.h>
#include <gnuradio/mimosm/mapper.h>
#include <gnuradio/mimosm/packet_framing.h>
#include <gnuradio/mimosm/packet_header.h>
#include <gnuradio/mimosm/sttc.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

using namespace gr::mimosm;

namespace {

/* Deals out the input, and then zeros. */
class dealer
{
public:
    explicit dealer(std::string bytes) : d_bytes(std::move(bytes)) {}

    bool empty() const { return d_next >= d_bytes.size(); }
    template <typename T = uint8_t>
    T take()
    {
        T value{};
        if (d_next + sizeof value <= d_bytes.size())
            std::memcpy(static_cast<void*>(&value), &d_bytes[d_next], sizeof value);
        d_next += sizeof value;
        return value;
    }
    template <typename T>
    std::vector<T> several()
    {
        std::vector<T> values(take() % 40);
        std::generate(values.begin(), values.end(), [this] { return take<T>(); });
        return values;
    }

private:
    std::string d_bytes;
    size_t d_next = 0;
};

void require(bool condition)
{
    if (!condition)
        std::abort();
}

using arrays = std::vector<std::vector<uint8_t>>;

/* One frame. Inputs that are not given are zeros. */
arrays run_once(frame_block& block, arrays inputs = {})
{
    arrays outputs;
    gr_vector_const_void_star from;
    gr_vector_void_star to;
    inputs.resize(block.input_signature()->max_streams());
    for (const auto& group : block.layout().inputs)
        for (size_t port = 0; port < group.ports(); port++) {
            inputs[from.size()].resize(group.items * group.item_size());
            from.push_back(inputs[from.size()].data());
        }
    for (const auto& group : block.layout().outputs)
        for (size_t port = 0; port < group.ports(); port++)
            to.push_back(outputs.emplace_back(group.items * group.item_size()).data());
    block.process(block.plan_frames(1), from, to);
    return outputs;
}

void parse_codebook(const std::string& text)
{
    const auto book = codebook::make(text);
    require(codebook::make(book->name())->bits() == book->bits());
    if (book->bits() <= 10 || book->bits() > 16) // the others' tables take long
        run_once(*mapper::make(book), { std::vector<uint8_t>(book->bits(), 1) });
}

void parse_generator(const std::string& text)
{
    const auto code = trellis_code::make(text);
    run_once(*sttc_encoder::make(code, 3), { { 1, 0, 1, 1 } });
    run_once(*sttc_decoder::make(code, 1, 3, 0));
}

template <typename T>
pmt::pmt_t vector_of(dealer& input, pmt::pmt_t (*make)(size_t, const std::vector<T>&))
{
    const auto values = input.several<T>();
    return make(values.size(), values);
}

pmt::pmt_t any_value(dealer& input)
{
    switch (input.take() % 10) {
    case 0:
        return pmt::from_long(input.take<int8_t>());
    case 1:
        return pmt::from_uint64(input.take<uint64_t>());
    case 2:
        return pmt::from_double(input.take<double>());
    case 3:
        return vector_of<uint8_t>(input, pmt::init_u8vector);
    case 4:
        return vector_of<uint16_t>(input, pmt::init_u16vector);
    case 5:
        return vector_of<gr_complex>(input, pmt::init_c32vector);
    case 6:
        return vector_of<std::complex<double>>(input, pmt::init_c64vector);
    case 7:
        return vector_of<double>(input, pmt::init_f64vector);
    case 8:
        return pmt::cons(pmt::PMT_T, pmt::from_long(input.take()));
    default:
        return pmt::PMT_NIL;
    }
}

/* A valid message, with entries replaced, removed or malformed. */
pmt::pmt_t mutated(pmt::pmt_t message, dealer& input)
{
    const auto keys = pmt::list_add(pmt::list_add(pmt::dict_keys(message), pmt::intern("indices")),
                                    pmt::intern("turns"));
    while (!input.empty()) {
        const uint8_t action = input.take();
        const auto key = pmt::nth(action / 8 % pmt::length(keys), keys);
        if (action % 8 == 7)
            return action & 8
                       ? any_value(input)
                       : pmt::cons(any_value(input), action & 16 ? message : any_value(input));
        message = action % 8 ? pmt::dict_add(message, key, any_value(input))
                             : pmt::dict_delete(message, key);
    }
    return message;
}

void parse_feedback(const std::string& text)
{
    static const auto words = precoder_codebook::make(3, 1, 8);
    static const auto stats = channel_stats::make(2, 2);
    dealer input(text);
    const uint8_t kind = input.take() % 4;
    if (kind == 3) {
        const std::complex<double> unit[] = { 1, 0, 0, 1 };
        const double powers[] = { 1, 1, 1, 1 };
        read_stats(mutated(stats_message({ 9, 1, 1, unit, unit, unit, powers }, 2, 2), input),
                   *stats);
        return;
    }
    const update_format format{ kind > 0, 3, 1, 4, kind == 2 ? words : nullptr };
    std::vector<gr_complex> matrices(12, 0.5F);
    mimosm_update update{};
    update.number = 1;
    update.matrices = matrices.data();
    const auto [number, read] =
        read_update(format, mutated(write_update(format, update, 1), input));
    require(number > 0 && read.size() == 12);
    for (const gr_complex entry : read)
        require(std::isfinite(entry.real()) && std::isfinite(entry.imag()));
}

burst_format::sptr small_format()
{
    const auto bins = burst_format::usual_subcarriers(64);
    const int pilots[] = { -21, -7, 7, 21 };
    return burst_format::make(mimosm_ofdm_burst{ 1, 64, 16, 3, 1, bins.data(), bins.size(), pilots,
                                                 4, nullptr, nullptr, 32, 2, false });
}

/* Any header with a right CRC, and any samples in its place. */
void parse_header(const std::string& text)
{
    static const auto format = small_format();
    static const auto insert = header_insert::make(format);
    static const auto parser = header_parser::make(format, 1);
    static const auto deframer = packet_deframer::make(96, "none", 100);
    deframer->reset();
    for (dealer input(text); !input.empty();) {
        const auto fields = input.take<uint32_t>();
        std::vector<uint8_t> header(32);
        for (size_t bit = 0; bit < header.size(); bit++)
            header[bit] = fields >> bit & 1;
        auto ports = run_once(*insert, { {}, header });
        const auto damage = input.several<uint8_t>();
        std::copy(damage.begin(), damage.end(), ports[0].begin());
        const std::vector<gr_complex> ones(ports[0].size() / sizeof(gr_complex), 1);
        std::memcpy(ports.emplace_back(ports[0].size()).data(), ones.data(),
                    ones.size() * sizeof(gr_complex));
        const auto parsed = run_once(*parser, ports);
        require(!damage.empty() || parsed[2] == header);
        run_once(*deframer, { damage, parsed[2] });
    }
    for (const auto& packet : deframer->packets())
        require(packet.size() <= 100);
}

/* Any MIB with a right CRC, and any soft bits in its place. */
void parse_mib(const std::string& text)
{
    dealer input(text);
    const core_ptr<mimosm_lte_bch> bch(
        mimosm_lte_bch_create(input.take<uint16_t>() % MIMOSM_LTE_CELLS, nullptr),
        mimosm_lte_bch_destroy);
    mimosm_lte_mib sent{}, mib{};
    sent.payload = input.take<uint32_t>() >> 8;
    sent.ports = 1 << input.take() % 3;
    sent.frame_number = input.take() % 4;
    uint8_t bits[MIMOSM_LTE_BCH_BITS];
    mimosm_lte_bch_encode(bch.get(), &sent, bits);
    std::vector<float> soft;
    for (const uint8_t bit : bits)
        soft.push_back(bit ? 1 : -1);
    const bool damaged = !input.empty();
    while (!input.empty()) {
        const size_t first = input.take<uint16_t>() % soft.size(), count = input.take();
        std::fill_n(&soft[first], std::min(count, soft.size() - first), input.take<float>());
    }
    const bool decoded = mimosm_lte_bch_decode(bch.get(), soft.data(), sent.ports, &mib);
    require(damaged || decoded == (sent.payload >> 21 < 6));
    require(damaged || !decoded ||
            (mib.payload == sent.payload && mib.frame_number % 4 == sent.frame_number));
    require(!decoded || (mib.resource_blocks >= 6 && mib.resource_blocks <= 100 &&
                         mib.frame_number >= 0 && mib.frame_number < MIMOSM_LTE_FRAME_NUMBERS));
}

using wifi_packets = std::vector<std::vector<uint8_t>>;

/* Any signal fields. The CRC that fits is found by trying. */
mimosm_wifi_header wifi_header(dealer& input)
{
    mimosm_wifi_header header{};
    const auto bits = input.take<uint64_t>();
    bool valid = bits >> 63 && mimosm_wifi_read_legacy_signal(static_cast<uint32_t>(bits), &header);
    for (uint64_t crc = 0; !valid && crc < 256; crc++)
        valid = mimosm_wifi_read_ht_signal(bits ^ crc << 34, &header);
    if (!valid || header.skip)
        throw std::invalid_argument("no frame that is decoded");
    require(header.length <= mimosm_wifi_max_length(&header.mode));
    return header;
}

wifi_packets wifi_split(const std::vector<uint8_t>& bytes, bool aggregate)
{
    std::vector<mimosm_wifi_mpdu> mpdus(bytes.size() / 12 + 1);
    size_t bad = 0;
    mpdus.resize(mimosm_wifi_split(bytes.data(), bytes.size(), aggregate, mpdus.data(), &bad));
    wifi_packets packets;
    for (const auto& mpdu : mpdus)
        packets.emplace_back(mpdu.data, mpdu.data + mpdu.size);
    return packets;
}

wifi_packets wifi_receive(mimosm_wifi_receiver* receiver, const gr_complex* const* rx,
                          size_t samples)
{
    wifi_packets packets;
    mimosm_wifi_receiver_reset(receiver);
    require(mimosm_wifi_receiver_push(receiver, rx, 0, samples) == samples);
    mimosm_wifi_receiver_finish(receiver);
    for (mimosm_wifi_frame frame; mimosm_wifi_receiver_pull(receiver, &frame);)
        for (size_t i = 0; i < frame.good; i++)
            packets.emplace_back(frame.mpdus[i].data, frame.mpdus[i].data + frame.mpdus[i].size);
    return packets;
}

/* A frame of any mode and length, with any bytes among its MPDUs. It may be cut short, and have any
 * samples in it. */
void parse_wifi(const std::string& text)
{
    static const mimosm_wifi_receiver_config configs[] = { { 4, MIMOSM_WIFI_MMSE, false, 1 },
                                                           { 4, MIMOSM_WIFI_KBEST, true, 2 } };
    static mimosm_wifi_receiver* const receivers[] = {
        mimosm_wifi_receiver_create(configs, nullptr),
        mimosm_wifi_receiver_create(configs + 1, nullptr)
    };
    dealer input(text);
    const auto [mode, claimed, skip] = wifi_header(input);
    std::vector<uint8_t> bytes(MIMOSM_WIFI_MAX_LENGTH);
    for (size_t length = 0, count = input.take() % 8; count > 0; count--) {
        const auto data = input.several<uint8_t>();
        length = std::max(
            length, mimosm_wifi_append(&mode, bytes.data(), length, { data.data(), data.size() }));
    }
    const auto damage = input.several<uint8_t>();
    std::copy(damage.begin(), damage.end(), bytes.begin() + input.take());
    const size_t sent = input.take() == 255 ? claimed : claimed % 256; // long frames take long
    bytes = { bytes.data(), bytes.data() + std::max<size_t>(sent, 1) };

    const core_ptr<mimosm_wifi_transmitter> sender(mimosm_wifi_transmitter_create(&mode, nullptr),
                                                   mimosm_wifi_transmitter_destroy);
    const size_t whole = mimosm_wifi_samples(&mode, bytes.size());
    std::vector<gr_complex> air(4 * whole);
    gr_complex* const antennas[] = { air.data(), &air[whole], &air[2 * whole], &air[3 * whole] };
    mimosm_wifi_transmitter_process(sender.get(), bytes.data(), bytes.size(),
                                    input.take() % 127 + 1, antennas);
    mimosm_wifi_receiver* receiver = receivers[input.take() % 2];
    const size_t samples = whole - input.take<uint32_t>() % whole;
    const bool harmed = !input.empty() || samples < whole;
    while (!input.empty()) {
        gr_complex* antenna = antennas[input.take() % 4];
        const size_t first = input.take<uint16_t>() % whole, count = input.take();
        std::fill_n(antenna + first, std::min(count, whole - first), input.take<gr_complex>());
    }
    const auto packets = wifi_receive(receiver, antennas, samples);
    require(harmed || packets == wifi_split(bytes, mode.aggregate));
}

/* A burst whose header is whole, with any mode and length. The receiver has either the same format,
 * or one with too few symbols for it. The burst may be cut short, and have any samples in it. */
void parse_adaptive(const std::string& text)
{
    constexpr int mtu = 300;
    static const char* const books[] = { "alamouti-qpsk", "smx-2tx-qpsk", "esm-2tx6b" };
    static const mimosm_adaptive_burst layouts[] = { { 2, 3, 100, books, 3 },
                                                     { 2, 3, 16, books, 3 } };
    static const mimosm_burst_format* const formats[] = {
        mimosm_burst_format_adaptive(layouts, nullptr),
        mimosm_burst_format_adaptive(layouts + 1, nullptr)
    };
    static const mimosm_adaptive_transmitter_config sending{ formats[0], mtu };
    static const mimosm_adaptive_receiver_config configs[] = {
        { { formats[0], 2, 0.3, 0.04 }, mtu, MIMOSM_ADAPTIVE_ML, false, 0 },
        { { formats[1], 2, 0.3, 0.04 }, mtu / 2, MIMOSM_ADAPTIVE_MMSE, true, 1 }
    };
    static auto* const sender = mimosm_adaptive_transmitter_create(&sending, nullptr);
    static mimosm_adaptive_receiver* const receivers[] = {
        mimosm_adaptive_receiver_create(configs, nullptr),
        mimosm_adaptive_receiver_create(configs + 1, nullptr)
    };
    dealer input(text);
    const char* const book = books[input.take() % 3];
    mimosm_adaptive_mode mode{};
    if (!mimosm_adaptive_transmitter_prepare(
            sender, book, mimosm_adaptive_coding(input.take() % 12), &mode, nullptr))
        return;
    const std::vector<uint8_t> data(mtu, input.take());
    size_t sent = 0;
    for (size_t count = input.take() % 8 + 1; count > 0; count--)
        sent += mimosm_adaptive_transmitter_append(
            sender, mode, { data.data(), input.take<uint16_t>() % data.size() });
    const size_t whole = mimosm_adaptive_transmitter_samples(sender), which = input.take() % 2;
    std::vector<gr_complex> air(2 * whole);
    gr_complex* const antennas[] = { air.data(), &air[whole] };
    mimosm_adaptive_transmitter_process(sender, antennas);
    const size_t samples = whole - input.take<uint32_t>() % whole;
    const bool harmed = !input.empty() || samples < whole || which;
    while (!input.empty()) {
        const size_t first = input.take<uint16_t>() % air.size(), count = input.take();
        std::fill_n(&air[first], std::min(count, air.size() - first), input.take<gr_complex>());
    }
    mimosm_burst_detector* search = mimosm_adaptive_receiver_search(receivers[which]);
    mimosm_adaptive_receiver_reset(receivers[which]);
    size_t good = 0;
    for (size_t taken = 0; taken < samples;) {
        taken += mimosm_burst_detector_push(search, antennas, taken, samples - taken);
        if (taken == samples)
            mimosm_burst_detector_finish(search);
        for (mimosm_adaptive_reception burst;
             mimosm_adaptive_receiver_pull(receivers[which], &burst);)
            good += burst.good;
    }
    require(harmed ? good <= sent : good == sent);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    static const char* const name = std::getenv("MIMOSM_PARSER");
    static const auto parse = std::map<std::string, void (*)(const std::string&)>{
        { "codebook", parse_codebook }, { "generator", parse_generator },
        { "feedback", parse_feedback }, { "mib", parse_mib },
        { "wifi", parse_wifi },         { "header", parse_header },
        { "adaptive", parse_adaptive }
    }.at(name ? name : "codebook");
    try {
        parse({ data, data + size });
    } catch (const std::logic_error&) { // a refusal
    }
    return 0;
}
