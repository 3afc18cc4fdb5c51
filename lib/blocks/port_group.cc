/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/mimosm/port_group.h>

#include <algorithm>
#include <limits>

namespace gr::mimosm {

port_group port_group::bits(std::string name, size_t per_frame)
{
    return { std::move(name), item_type::bit, per_frame, 0, {} };
}

port_group port_group::reals(std::string name, size_t per_frame, size_t antennas)
{
    return { std::move(name), item_type::real, per_frame, antennas, {} };
}

port_group port_group::signals(std::string name, size_t per_frame, size_t antennas)
{
    return { std::move(name), item_type::complex, per_frame, antennas, {} };
}

port_group port_group::csi(size_t n_rx, size_t n_tx, uint64_t hold, size_t per_hold)
{
    return held("csi", n_rx, n_tx, hold, per_hold);
}

port_group port_group::held(std::string name, size_t rows, size_t columns, uint64_t hold,
                            size_t per_hold)
{
    return { std::move(name),   item_type::complex,   per_hold, 0,
             { rows, columns }, timing::period_start, hold };
}

port_group port_group::decisions(bool soft, size_t per_frame)
{
    return soft ? reals("soft bits", per_frame) : bits("bits", per_frame);
}

port_group port_group::matrices(std::string name, size_t per_frame, size_t rows, size_t columns,
                                item_type type)
{
    return { std::move(name), type, per_frame, 0, { rows, columns } };
}

port_group port_group::reports(std::string name, uint64_t period)
{
    return { std::move(name), item_type::real, 1, 0, {}, timing::period_end, period };
}

size_t port_group::item_size() const
{
    size_t size = type == item_type::bit    ? 1
                  : type == item_type::real ? sizeof(float)
                                            : sizeof(mimosm_complex);
    for (const size_t length : shape)
        size *= length;
    return size;
}

namespace {

uint64_t periods_before(const port_group& group, uint64_t clock)
{
    if (group.period == 0)
        return clock > 0 ? 1 : 0;
    return (clock + (group.when == port_group::timing::period_start ? group.period - 1 : 0)) /
           group.period;
}

} // namespace

size_t port_group::items_in(uint64_t clock, size_t uses, size_t frame_uses) const
{
    if (when == timing::each_frame)
        return uses * items / frame_uses;
    return (periods_before(*this, clock + uses) - periods_before(*this, clock)) * items;
}

size_t port_group::uses_for(uint64_t clock, size_t available, size_t frame_uses) const
{
    if (when == timing::each_frame)
        return available * frame_uses / items;
    const uint64_t periods = periods_before(*this, clock) + available / items;
    if (period == 0)
        return periods ? std::numeric_limits<size_t>::max() : 0;
    return periods * period + (when == timing::period_end ? period - 1 : 0) - clock;
}

} // namespace gr::mimosm
