/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/fair_mutex.h>

namespace gr::mimosm {

/*! \brief The base of blocks from antennas to antennas whose output does not keep step with their
 * input. They hold the samples that they still need. */
class MIMOSM_API buffered_block : public gr::block
{
public:
    using signals = std::vector<std::vector<gr_complex>>;

    size_t antennas() const { return d_antennas; }

    /*! Runs without the scheduler, continuing the stream, which `last` ends. */
    signals process(const gr_complex* const* in, size_t samples, bool last = false);
    void reset();

    /*! Each start but the first begins a new stream, as GNU Radio has emptied the buffers. */
    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

protected:
    /*! The output comes in multiples of `unit`. */
    buffered_block(const std::string& name, size_t antennas, size_t unit);

    /*! All are called with the lock held. These two return the samples moved, from `first` on. */
    virtual size_t push(const gr_complex* const* in, size_t first, size_t samples) = 0;
    virtual size_t pull(gr_complex* const* out, size_t first, size_t samples, bool scheduled) = 0;
    virtual void finish() {}
    virtual void restart() = 0;
    /*! A tag of the input, once, just after its sample was pushed. */
    virtual void take_tag(const tag_t& tag) = 0;

    std::unique_lock<std::mutex> lock() const { return d_mutex.lock(); }
    /*! The seed to restart() with. Each run of a flowgraph has its own, until reset(). */
    uint64_t seed_of_run(uint64_t seed) const;
    void tag_outputs(const tag_t& tag);

private:
    bool input_has_ended() const;
    void take_tags(size_t first, size_t end);

    size_t d_antennas;
    bool d_full = false; // the last call ran out of room
    bool d_used = false;
    uint64_t d_run = 0; // restarts since reset()
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
