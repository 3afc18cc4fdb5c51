/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/ldpc_code.h>

#include <map>

namespace gr::mimosm {

/*!
 * \brief The base of ldpc_encoder and ldpc_decoder, whose frame is one payload.
 *
 * A tag "harq" within a frame makes it a transmission of a HARQ process. Its value is a dictionary
 * that may have "rv" (by default the code's), "process" (0) and "new" (true).
 */
class MIMOSM_API ldpc_block : public frame_block
{
public:
    static constexpr long max_processes = 32;

    ldpc_code::sptr code() const { return d_code; }

protected:
    struct transmission {
        int rv;
        long process;
        bool is_new;
    };

    ldpc_block(const std::string& name, ldpc_code::sptr code, port_layout layout);

    /*! The tagged frames of a call, by their place in it. */
    std::map<size_t, transmission> tagged_frames(const buffers& io, size_t frames);
    /*! Logs an error, the first time only. */
    void complain(const std::string& text);

private:
    ldpc_code::sptr d_code;
    bool d_complained = false;
};

} // namespace gr::mimosm
