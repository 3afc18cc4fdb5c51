/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief → csi: the given matrices in turn, again and again. */
class MIMOSM_API measured_source : public frame_block
{
public:
    using sptr = std::shared_ptr<measured_source>;

    /*! \param matrices [item][n_rx][n_tx] */
    static sptr make(std::vector<gr_complex> matrices, int n_rx, int n_tx);

    size_t n_rx() const { return layout().outputs[0].shape[0]; }
    size_t n_tx() const { return layout().outputs[0].shape[1]; }
    size_t size() const { return d_matrices.size() / (n_rx() * n_tx()); }

    /*! It has no hold: its readers choose one. */
    csi_format describe(const port_group& /*output*/) const override
    {
        return { alias(), n_rx(), n_tx() };
    }

private:
    measured_source(std::vector<gr_complex> matrices, size_t n_rx, size_t n_tx);
    void run(const buffers& io, size_t frames) override;

    std::vector<gr_complex> d_matrices;
};

} // namespace gr::mimosm
