/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/mimosm/csi_format.h>
#include <gnuradio/mimosm/fair_mutex.h>
#include <gnuradio/mimosm/port_group.h>

#include <optional>

namespace gr::mimosm {

class input_checks;

/*!
 * \brief The base of all blocks: frame accounting, tags, buffer sizes and the end of the stream.
 *
 * A block states its ports and implements run() on whole frames. The scheduler and process()
 * both go through run(), so they give the same output.
 *
 * Tags of all inputs go to the matching offset of every output but matrices. A tag that arrives on
 * several inputs at once, as a radio's do, passes once.
 *
 * GNU Radio empties every buffer when a flowgraph starts again, and at unlock(). So all blocks then
 * begin a new hold and frame together: see resume().
 */
class MIMOSM_API frame_block : public gr::block
{
public:
    struct port_layout {
        std::vector<port_group> inputs, outputs;
        size_t frame_uses = 1;       //!< channel uses per frame
        size_t required_outputs = 1; //!< groups that must be connected
        bool realigns = false; //!< on "frame_start" tags of input 0, which has an item per use
        /*! Those tags are expected at multiples of this many uses; 0 is frame_uses. */
        size_t start_step = 0;
        /*! Later frames that run() gets to read, except at the end of the stream. */
        size_t lookahead = 0;
        /*! For each use of a frame, the item of output 0 for its tags. Empty is proportional. */
        std::vector<size_t> tag_offsets = {};
        /*! Each input's buffer holds twice this many items, if that is more than two frames. */
        size_t least_buffer = 0;
        /*! The channel must not be drawn anew within so many uses; 0 if it may. */
        size_t steady_uses = 0;
    };

    /*! The size of one call to process(). */
    struct call {
        uint64_t clock;
        size_t frames;
        std::vector<size_t> output_items; //!< per port, for each group
    };

    ~frame_block() override;

    const port_layout& layout() const { return d_layout; }

    /*!
     * Sizes a call for inputs of these lengths, one per group. An incomplete last frame is left
     * out. Throws std::invalid_argument if the lengths do not belong together.
     */
    call plan(const std::vector<size_t>& input_items) const;
    /*! Sizes a call of a source. */
    call plan_frames(size_t frames) const;

    /*! Runs without the scheduler, continuing the stream. One pointer per port. */
    void process(const call& size, const gr_vector_const_void_star& inputs,
                 gr_vector_void_star outputs);

    /*! Goes back to the start of the stream, keeping what the setters have set. */
    void reset();

    /*! What an output of matrices says of itself. The layout gives the default. */
    virtual csi_format describe(const port_group& output) const;
    /*! For a source of fading: whether the matrices of neighbouring holds are unrelated. */
    virtual std::optional<bool> draws_anew() const { return {}; }

    bool start() override;
    bool stop() override;
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override;

protected:
    /*! The pointers of one call, by port number. An unconnected output is null. */
    struct buffers {
        const void* const* inputs;
        void* const* outputs;
        size_t ahead = 0;       //!< frames after this call's that can be read, up to the lookahead
        bool scheduled = false; //!< so tags can be read and written

        template <typename T>
        const T* const* in(size_t port = 0) const
        {
            return reinterpret_cast<const T* const*>(inputs + port);
        }
        template <typename T>
        T* const* out(size_t port = 0) const
        {
            return reinterpret_cast<T* const*>(outputs + port);
        }
    };

    frame_block(const std::string& name, port_layout layout);

    /*! These four are called with the lock held. */
    virtual void run(const buffers& io, size_t frames) = 0;
    virtual void skip(const buffers& /*io*/, size_t /*uses*/) {}
    virtual void restart() {}
    /*! The flowgraph has started again, and items were lost. Override it to keep what does not
     * depend on the place in the stream, such as counts. */
    virtual void resume() { rewind(); }

    /*! restart(), with the clock at 0. */
    void rewind();
    /*! The seed to restart() with. Each run of a flowgraph has its own, until reset(). */
    uint64_t seed_of_run(uint64_t seed) const;

    /*! Setters hold this, so that they are safe while the block runs. */
    std::unique_lock<std::mutex> lock() const { return d_mutex.lock(); }
    /*! Channel uses before the current call. */
    uint64_t clock() const { return d_clock; }

private:
    friend class input_checks;

    void ask_for_buffers();
    size_t items_in(const port_group& group, size_t uses) const;
    size_t uses_for(const port_group& group, size_t available) const;
    size_t uses_before_frame_start(size_t uses);
    size_t hold_back(size_t uses, size_t& readable, const gr_vector_int& available);
    size_t tag_offset(size_t use) const;
    void keep_lasting_input(const gr_vector_const_void_star& inputs, size_t uses);
    bool has_stand_in(size_t port) const;
    void supply_lasting_input(gr_vector_int& available, gr_vector_const_void_star& inputs);
    void describe_output(unsigned port);
    void pass_tags(size_t uses, bool skipped, size_t connected);

    port_layout d_layout;
    std::vector<const port_group*> d_inputs, d_outputs; // by port number
    gr_vector_void_star d_output_pointers;
    std::vector<std::vector<char>> d_lasting; // by port, the one item of an input with hold=0
    uint64_t d_clock = 0;
    uint64_t d_run = 0; // restarts since reset()
    bool d_started = false;
    std::unique_ptr<input_checks> d_checks;
    mutable fair_mutex d_mutex;
};

} // namespace gr::mimosm
