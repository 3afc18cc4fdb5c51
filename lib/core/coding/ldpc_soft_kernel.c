/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rate matching in reverse: from soft bits to the positions of the codeword, and back. Products
 * are by powers of two, so fused multiply-adds change nothing. */
#include "base/byte_lanes.h"
#include "base/lanes_io.h"
#include "coding/ldpc_decoder.h"

INLINE vf load_floats(const float *from, size_t count)
{
    return (vf)vb_load_some(from, count * sizeof *from);
}

INLINE void store_floats(float *to, size_t count, vf x)
{
    vb_store_some(to, count * sizeof *to, (vb)x);
}

/* NaN becomes 0. */
INLINE vf limited(vf x, float limit)
{
    return vf_keep(vf_less(vf_set(-1), vf_abs(x)), vf_limit(x, limit));
}

static const float *deinterleave(const ldpc_transmission *t, const float *soft)
{
    const mimosm_ldpc_config *c = &t->code->values.config;
    const size_t qm = (size_t)c->qm, symbols = t->e / qm;
    if (qm == 1)
        return soft;
    vf *columns = t->columns;
    for (size_t j = 0; j < symbols; j += LANES) {
        load_rows(soft + j * qm, qm, qm, lanes_left(j, symbols), columns);
        for (size_t i = 0; i < qm; i++)
            store_floats(t->selected + i * symbols + j, symbols - j, columns[c->order[i]]);
    }
    return t->selected;
}

static void interleave(const ldpc_transmission *t, float *sent)
{
    const mimosm_ldpc_config *c = &t->code->values.config;
    const size_t qm = (size_t)c->qm, symbols = t->e / qm;
    vf *columns = t->columns;
    for (size_t j = 0; j < symbols; j += LANES) {
        for (size_t i = 0; i < qm; i++)
            columns[c->order[i]] = vf_load(t->selected + i * symbols + j);
        store_rows(sent + j * qm, qm, lanes_left(j, symbols), columns);
    }
}

void KERNEL(mimosm_ldpc_combine)(const ldpc_transmission *t, const float *soft, float *sums)
{
    const float *from = deinterleave(t, soft);
    for (size_t left = t->e, position = t->code->version_start[t->rv]; left;) {
        const size_t run = ldpc_next_run(t->code, &position, left);
        float *to = sums + position;
        size_t i = 0;
        for (; i + LANES <= run; i += LANES)
            vf_store(to + i, vf_load(to + i) + limited(vf_load(from + i), LDPC_SOFT_LIMIT));
        if (i < run)
            store_floats(to + i, run - i,
                         load_floats(to + i, run - i) +
                             limited(load_floats(from + i, run - i), LDPC_SOFT_LIMIT));
        from += run;
        position += run;
        left -= run;
    }
}

INLINE vb quantised(const float *sums)
{
    vi steps[4];
    UNROLL
    for (size_t i = 0; i < 4; i++)
        steps[i] =
            vi_truncate(vf_round(limited(vf_load(sums + i * LANES) * -LDPC_STEPS, LDPC_LIMIT)));
    return vb_narrow(steps);
}

void KERNEL(mimosm_ldpc_quantise)(const float *sums, size_t count, int8_t *bytes)
{
    size_t i = 0;
    for (; i + BYTE_LANES <= count; i += BYTE_LANES)
        vb_store(bytes + i, quantised(sums + i));
    if (i < count) {
        _Alignas(vf) float last[BYTE_LANES] = {0};
        vb_store(bytes + i, quantised(memcpy(last, sums + i, (count - i) * sizeof *sums)));
    }
}

void KERNEL(mimosm_ldpc_soft_output)(const ldpc_transmission *t, const float *soft,
                                     const float *sums, const int8_t *message_sums,
                                     float *extrinsic, float *totals)
{
    float *sent = totals ? totals : extrinsic;
    if (!sent)
        return;
    for (size_t done = 0, position = t->code->version_start[t->rv]; done < t->e;) {
        const size_t run = ldpc_next_run(t->code, &position, t->e - done);
        for (size_t i = 0; i < run; i += LANES)
            vf_store(t->selected + done + i,
                     vf_load(sums + position + i) -
                         vf_from_int(vi_load_bytes(message_sums + position + i)) *
                             (1.F / LDPC_STEPS));
        done += run;
        position += run;
    }
    const float *all = t->selected;
    if (t->code->values.config.qm > 1) {
        interleave(t, sent);
        all = sent;
    }
    for (size_t i = 0; i < t->e; i += LANES) {
        const size_t left = t->e - i;
        const vf total = load_floats(all + i, left);
        if (extrinsic)
            store_floats(extrinsic + i, left,
                         total - limited(load_floats(soft + i, left), LDPC_SOFT_LIMIT));
        if (totals)
            store_floats(totals + i, left, total);
    }
}
