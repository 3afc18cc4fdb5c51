/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where an input of a running block comes from, and at what rate.
 *
 * A tag alone cannot tell whether two holds agree: a demodulator or a Repeat block between the
 * source and the reader changes the rate, and leaves the tag as it is. */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

class ofdm_demodulator;

/* One way by which a frame_block feeds the input. */
struct route {
    const frame_block* block = nullptr;
    const port_group* output = nullptr;
    /* Its channel uses for each item of the input; NaN behind a block of unknown rate. A matrix for
     * ever counts as one in infinitely many uses. */
    double uses = 1;
    bool plain = true;   /* no foreign block on the way reorders, delays or filters the items */
    bool shared = false; /* a stream on the way has other readers */
    const ofdm_demodulator* demodulator = nullptr; /* on the way */
    /* The block on the way that applied matrices to the signal, and its input for them. */
    const frame_block* reader = nullptr;
    const port_group* reader_input = nullptr;
};

struct lineage {
    std::vector<route> routes; /* a block comes before those that feed it, and by port number */
    /* The way to the first of them, or else to a foreign source, and the items that leave there for
     * each item of the input. */
    route first;
    double first_items = 1;
};

lineage trace_back(const gr::block& block, size_t port);

/* Items in each channel use; 0 for a matrix for ever. */
double items_per_use(const frame_block& block, const port_group& group);
bool same_rate(double first, double second);

} // namespace gr::mimosm
