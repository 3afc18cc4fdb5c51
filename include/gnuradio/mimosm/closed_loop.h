/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bases of the blocks that take feedback.
 *
 * Updates are numbered. A transmitter changes to its newest one only between frames, and tags each
 * frame with the number that it used. A receiver keeps the updates, and looks that number up. So
 * the ends agree whichever messages are late or lost. */
#pragma once

#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/precoder_codebook.h>

#include <atomic>

namespace gr::mimosm {

/*! Where a precoder's matrices come from. */
struct loop_options {
    std::string feedback = "stream"; //!< or "messages"
    /*! With messages: the matrices of an update. The elements of a hold take them in turn. */
    int subcarriers = 1;
};

/*! What an update holds. */
struct MIMOSM_API update_format {
    bool precoders; //!< W[tx][stream]; else H[rx][tx]
    int rows, columns, subcarriers;
    precoder_codebook::sptr codebook = {}; //!< for updates that name words

    size_t entries() const { return static_cast<size_t>(rows) * columns; }
    /*! "precoder" or "csi": the name of the stream, and of the message's entry. */
    std::string name() const { return precoders ? "precoder" : "csi"; }
};

/*! \brief A block that may have the message port "feedback". */
class MIMOSM_API feedback_reader : public frame_block
{
public:
    /*! The malformed messages so far. */
    uint64_t ignored() const { return d_ignored; }

protected:
    struct update {
        uint64_t number;
        std::vector<gr_complex> matrices;
    };
    using update_ptr = std::shared_ptr<const update>;

    feedback_reader(const std::string& name, port_layout layout, update_format format,
                    bool listens);

    /*! Called with the lock held. */
    virtual void accept(update_ptr news) = 0;
    /*! Reads the messages that have come since the scheduler last looked. */
    void read_waiting();

    /*! Number 0, in force before any message: ones on the diagonal. */
    update_ptr first_update() const;
    /*! Writes `count` matrices, going round the subcarriers from `first` on. Returns the end. */
    gr_complex* repeat(const update& from, size_t first, size_t count, gr_complex* to) const;
    const update_format& format() const { return d_format; }
    /*! "csi_update" or "precoder_update". */
    const pmt::pmt_t& tag_key() const { return d_tag_key; }

private:
    void read(const pmt::pmt_t& message);

    update_format d_format;
    pmt::pmt_t d_tag_key, d_port = pmt::intern("feedback");
    std::atomic<uint64_t> d_ignored = 0;
};

/*! \brief A transmitter whose matrices come from its last input, or from messages. */
class MIMOSM_API closed_loop_precoder : public feedback_reader
{
protected:
    /*! The options, checked. */
    struct MIMOSM_API timing {
        timing(const loop_options& options, int64_t hold);

        bool messages;
        int subcarriers;
        int64_t frame;       //!< channel uses between changes of the update
        int64_t hold;        //!< channel uses between groups of matrices, as the core gets them
        size_t per_hold = 1; //!< matrices in a group
    };

    /*! `layout` is without the input for the matrices. */
    closed_loop_precoder(const std::string& name, port_layout layout, const update_format& format,
                         const timing& times);

    /*! `count` matrices begin within these frames. */
    virtual void precode(const buffers& io, const gr_complex* matrices, size_t count,
                         size_t frames) = 0;
    virtual void restart_core() {}

private:
    static port_group matrix_group(const update_format& format, const timing& times);
    static port_layout with_matrices(port_layout layout, const update_format& format,
                                     const timing& times);
    void run(const buffers& io, size_t frames) final;
    void restart() final;
    void resume() final;
    void accept(update_ptr news) final;
    void tag_frames(size_t first, size_t uses);

    timing d_times;
    port_group d_group;
    update_ptr d_in_force, d_newest;
    std::vector<gr_complex> d_matrices;
};

} // namespace gr::mimosm
