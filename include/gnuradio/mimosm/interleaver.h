/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/block_interleaver.h>
#include <gnuradio/mimosm/deinterleaver.h>

namespace gr::mimosm {

/*!
 * \brief tx → tx. Takes `depth` packets of `length` channel uses, and sends the first use of each,
 * then the second, and so on. Neighbours in a packet end up `depth` uses apart.
 */
class MIMOSM_API interleaver : public block_interleaver
{
public:
    using sptr = std::shared_ptr<interleaver>;

    static sptr make(int n_tx, int length, int depth = 64);

private:
    using block_interleaver::block_interleaver;
};

} // namespace gr::mimosm
