/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/csi_tag.h"
#include "messages.h"

namespace gr::mimosm {

namespace {

uint64_t number_in(const pmt::pmt_t& value, const std::string& key, uint64_t otherwise)
{
    const auto number = entry(value, key);
    return number ? pmt::to_uint64(number) : otherwise;
}

bool flag_in(const pmt::pmt_t& value, const std::string& key)
{
    const auto flag = entry(value, key);
    return flag && pmt::to_bool(flag);
}

} // namespace

const pmt::pmt_t& csi_format_key()
{
    static const pmt::pmt_t key = pmt::intern("csi_format");
    return key;
}

pmt::pmt_t to_pmt(const csi_format& format)
{
    const auto number = [](size_t value) { return pmt::from_long(static_cast<long>(value)); };
    auto value = dictionary({ { "source", pmt::intern(format.source) },
                              { "rows", number(format.rows) },
                              { "columns", number(format.columns) },
                              { "subcarriers", number(format.subcarriers) },
                              { "multipath", pmt::from_bool(format.multipath) },
                              { "latency", number(format.latency) },
                              { "latency_removed", pmt::from_bool(format.latency_removed) } });
    if (format.hold)
        value = pmt::dict_add(value, pmt::intern("hold"), number(*format.hold));
    if (!format.fft_size)
        return value;
    value = pmt::dict_add(value, pmt::intern("fft_size"), number(format.fft_size));
    return pmt::dict_add(value, pmt::intern("bins"),
                         pmt::init_s32vector(format.bins.size(), format.bins));
}

std::optional<csi_format> read_csi_format(const pmt::pmt_t& value)
{
    try {
        const auto source = entry(value, "source"), bins = entry(value, "bins");
        csi_format format{ source ? pmt::symbol_to_string(source) : "its source",
                           number_in(value, "rows", 0), number_in(value, "columns", 0) };
        if (entry(value, "hold"))
            format.hold = number_in(value, "hold", 0);
        format.subcarriers = number_in(value, "subcarriers", 1);
        format.fft_size = static_cast<int>(number_in(value, "fft_size", 0));
        if (bins)
            format.bins = pmt::s32vector_elements(bins);
        format.multipath = flag_in(value, "multipath");
        format.latency = static_cast<int>(number_in(value, "latency", 0));
        format.latency_removed = flag_in(value, "latency_removed");
        if (format.rows && format.columns && format.subcarriers)
            return format;
        return std::nullopt;
    } catch (const std::logic_error&) { // those of pmt
        return std::nullopt;
    }
}

std::vector<int> bins_of(int fft_size, const int* subcarriers, size_t count, int first)
{
    std::vector<int> bins(count ? count : fft_size);
    for (size_t k = 0; k < bins.size(); k++)
        bins[k] = ((count ? subcarriers[k] : first + static_cast<int>(k)) + fft_size) % fft_size;
    return bins;
}

} // namespace gr::mimosm
