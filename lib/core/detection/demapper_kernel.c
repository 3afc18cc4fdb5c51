/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "detection/demapper_private.h"

void KERNEL(mimosm_weigh_symbols)(const mimosm_complex *symbols, const float *variances,
                                  mimosm_complex *weighted, mimosm_complex *gains, size_t links,
                                  size_t count)
{
    for (size_t done = 0; done < count; done += LANES) {
        const unsigned lanes = lanes_left(done, count);
        const vc x = vc_load(symbols + done, 1, lanes);
        vf variance;
        if (lanes == LANES)
            variance = vf_load(variances + done);
        else
            load_rows(variances + done, 1, 1, lanes, &variance);
        const vmask valid =
            vf_less(vf_set(-1e-30F), variance) & vf_finite(vc_add_norm(variance, x));
        const vf gain = vf_keep(valid, 1 / vf_sqrt(vf_max(variance, vf_set(1e-15F))));
        vc_store(weighted + done, 1, lanes, vc_select(valid, vc_scale(x, gain), vc_zero()));
        vc_store(gains + done * links, links, lanes, (vc){gain, vf_set(0)});
    }
}
