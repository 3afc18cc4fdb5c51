/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief The base of both directions: every input goes to its own output. */
class MIMOSM_API block_interleaver : public frame_block
{
protected:
    block_interleaver(const std::string& name, std::vector<port_group> ports, size_t rows,
                      size_t columns);

private:
    void run(const buffers& io, size_t frames) override;

    size_t d_rows, d_columns;
};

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

/*! \brief rx, csi unless n_tx is 0, and perhaps its variances → the same, in the original order. */
class MIMOSM_API deinterleaver : public block_interleaver
{
public:
    using sptr = std::shared_ptr<deinterleaver>;

    static sptr make(int n_tx, int n_rx, int length, int depth = 64, bool variances = false);

private:
    using block_interleaver::block_interleaver;
};

} // namespace gr::mimosm
