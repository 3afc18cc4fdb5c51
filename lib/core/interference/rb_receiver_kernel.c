/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A lane is one resource block. */
#include "interference/ldl_lanes.h"
#include "interference/rb_receiver_private.h"

enum { MOST = MIMOSM_MAX_IRC_ANTENNAS };

typedef struct {
    const mimosm_rb_receiver *receiver;
    size_t n;
    unsigned count;
    const mimosm_complex *rx[MOST]; /* from the first lane's frame on, as is all below */
    mimosm_complex *symbols;
    float *variances;
    uint32_t frames[LANES], shifts[LANES]; /* the second in subcarriers */
    vc h[MOST];                            /* the data's channel */
    vf floor;                              /* a loading at the level of rounding */
} batch;

/* A cell's channel, and each antenna's pilot energy G. */
typedef struct {
    vc columns[MIMOSM_MAX_CELL_ANTENNAS][MOST];
    vf energies[MIMOSM_MAX_CELL_ANTENNAS];
} cell_channel;

/* Weights with unit gain, and the noise that they leave. */
typedef struct {
    vc w[MOST];
    vf variance;
} combiner;

/* Fills y, less `column` times the cell's pilot unless that is NULL. Returns the pilot. */
INLINE vc load(const batch *b, uint32_t place, const mimosm_cell *cell, const vc *column, vc *y)
{
    const vu within = (vu)vf_load(b->shifts) + place,
             places = (vu)vf_load(b->frames) * (uint32_t)b->receiver->size + within;
    uint32_t at[2][LANES];
    vf_store(at[0], (vf)within);
    vf_store(at[1], (vf)places);
    const vc pilot = cell ? vc_gather(cell->values, at[0]) : vc_zero();
    for (size_t r = 0; r < b->n; r++) {
        y[r] = vc_gather(b->rx[r], at[1]);
        if (column)
            y[r] = vc_sub_mul(y[r], column[r], pilot);
    }
    return pilot;
}

static void least_squares(const batch *b, const mimosm_cell *cell, cell_channel *channel)
{
    for (size_t a = 0; a < cell->n_tx; a++) {
        vc *column = memset(channel->columns[a], 0, b->n * sizeof(vc)), y[MOST];
        vf energy = vf_set(0);
        for (size_t i = 0; i < cell->pilots[a].count; i++) {
            const vc pilot = load(b, cell->pilots[a].places[i], cell, NULL, y);
            energy = vc_add_norm(energy, pilot);
            for (size_t r = 0; r < b->n; r++)
                column[r] = vc_add_conj_mul(column[r], pilot, y[r]);
        }
        for (size_t r = 0; r < b->n; r++)
            column[r] = vc_scale(column[r], 1 / energy);
        channel->energies[a] = energy;
    }
}

static void add_samples(const batch *b, vf *f, const mimosm_elements *elements,
                        const mimosm_cell *cell, const vc *column, vf weight)
{
    vc y[MOST];
    for (size_t i = 0; i < elements->count; i++) {
        load(b, elements->places[i], cell, column, y);
        ldl_add(f, b->n, y, weight);
    }
}

/* loading + scale × the covariance of what the cell's pilots leave over. */
static void residual_covariance(const batch *b, vf *f, const mimosm_cell *cell,
                                const cell_channel *channel, vf loading, vf scale)
{
    ldl_start(f, b->n, vf_max(loading, b->floor));
    for (size_t a = 0; a < cell->n_tx; a++)
        add_samples(b, f, &cell->pilots[a], cell, channel->columns[a],
                    scale / (float)cell->n_pilots);
}

static void design(const batch *b, vf *f, combiner *c)
{
    memcpy(c->w, b->h, b->n * sizeof(vc));
    c->variance = 1 / ldl_solve(f, b->n, c->w);
    for (size_t r = 0; r < b->n; r++)
        c->w[r] = vc_scale(c->w[r], c->variance);
}

/* w = h, with the mean of the covariance's diagonal as white noise. */
static void flatten(vf *f, size_t n)
{
    vf trace = vf_set(0);
    for (size_t i = 0; i < n; i++) {
        trace += f[i];
        for (size_t j = 0; j < i; j++)
            trace += vc_norm(*ldl_at(f, n, i, j)) * f[j];
    }
    ldl_start(f, n, trace / (float)n);
}

static void store(const batch *b, const mimosm_elements *elements, const combiner *c,
                  const vc *cancelled, float gain)
{
    const mimosm_rb_receiver *receiver = b->receiver;
    for (size_t i = 0; i < elements->count; i++) {
        vc y[MOST], x = vc_zero();
        load(b, elements->places[i], cancelled ? &receiver->neighbour : NULL, cancelled, y);
        for (size_t r = 0; r < b->n; r++)
            x = vc_add_conj_mul(x, c->w[r], y[r]);
        const vmask valid = vf_finite(vc_add_norm(c->variance, x));
        const vf variance = vf_select(valid, c->variance, vf_set(INFINITY));
        x = vc_select(valid, vc_scale(x, vf_set(1 / gain)), vc_zero());
        for (unsigned lane = 0; lane < b->count; lane++) {
            const size_t to = b->frames[lane] * receiver->n_data +
                              receiver->ranks[elements->places[i] + b->shifts[lane]];
            b->symbols[to] = __builtin_complex(x.re[lane], x.im[lane]);
            if (b->variances)
                b->variances[to] = variance[lane];
        }
    }
}

/* Σ λ/(λ + loading) over the eigenvalues of the unloaded covariance. */
static vf strong_directions(size_t n, vf *f, vf loading)
{
    vf sum = vf_set((float)n);
    for (size_t i = 0; i < n; i++) {
        vc unit[MOST];
        for (size_t r = 0; r < n; r++)
            unit[r] = vc_set(r == i ? 1 : 0);
        sum -= loading * ldl_solve(f, n, unit);
    }
    return sum;
}

/* These samples hold the wanted signal too. The loading, ‖h‖²/16, keeps it from cancelling itself.
 */
static void load_diagonally(const batch *b, vf *f, vf power, vf least_variance)
{
    const mimosm_cell *neighbour = &b->receiver->neighbour;
    for (const mimosm_elements *under = neighbour->pilots;
         under < neighbour->pilots + neighbour->n_tx; under++) {
        combiner c;
        ldl_start(f, b->n, power / 16);
        add_samples(b, f, under, NULL, NULL, vf_set(1 / (float)under->count));
        design(b, f, &c);
        /* Each strong direction beside h still takes about 1/count of the data with it. */
        const vf taken =
            vf_max(strong_directions(b->n, f, power / 16) - 1, vf_set(0)) / (float)under->count;
        c.variance = vf_max(least_variance, c.variance - 1) + taken;
        store(b, under, &c, NULL, 1);
    }
}

static void cancel_pilots(const batch *b, vf *f, const cell_channel *own)
{
    const mimosm_rb_receiver *receiver = b->receiver;
    const mimosm_cell *neighbour = &receiver->neighbour;
    const bool shrinks = receiver->config.method == MIMOSM_RB_LMMSE_C;
    combiner c;
    cell_channel theirs;
    residual_covariance(b, f, &receiver->own, own, vf_set((float)receiver->config.noise_var),
                        1 / own->energies[0]);
    design(b, f, &c);
    least_squares(b, neighbour, &theirs);
    const vf prior = vf_max((float)receiver->config.interferer_var * theirs.energies[0], b->floor),
             noise = c.variance;
    if (shrinks)
        residual_covariance(b, f, neighbour, &theirs, prior, vf_set(1));
    for (size_t a = 0; a < neighbour->n_tx; a++) {
        /* The estimate takes in 1/count of the wanted data, and the cancellation takes that out. */
        const float share = 1 / (float)neighbour->pilots[a].count;
        vf taken = vf_set(1);
        if (shrinks) {
            vc h[MOST];
            ldl_solve(f, b->n, theirs.columns[a]);
            ldl_solve(f, b->n, memcpy(h, b->h, b->n * sizeof(vc)));
            taken = vf_set(0);
            for (size_t r = 0; r < b->n; r++) {
                theirs.columns[a][r] = vc_scale(theirs.columns[a][r], prior);
                taken += vc_add_conj_mul(vc_zero(), c.w[r], h[r]).re * prior;
            }
        }
        c.variance = noise + vf_clamp(taken, 0, 1) * (share / (1 - share));
        store(b, &neighbour->pilots[a], &c, theirs.columns[a], shrinks ? 1 : 1 - share);
    }
}

static void receive(batch *b, const mimosm_complex *precoders)
{
    const mimosm_rb_receiver *receiver = b->receiver;
    const mimosm_rb_method method = receiver->config.method;
    const size_t n_tx = receiver->own.n_tx;
    cell_channel own;
    combiner c;
    vf f[MOST * MOST], power = vf_set(0);
    least_squares(b, &receiver->own, &own);
    memset(b->h, 0, sizeof b->h);
    for (size_t a = 0; a < n_tx; a++) {
        uint32_t places[LANES];
        vf_store(places, (vf)((vu)vf_load(b->frames) * (uint32_t)n_tx));
        const vc weight = vc_gather(precoders + a, places);
        for (size_t r = 0; r < b->n; r++)
            b->h[r] = vc_add_mul(b->h[r], own.columns[a][r], weight);
    }
    for (size_t r = 0; r < b->n; r++)
        power = vc_add_norm(power, b->h[r]);
    b->floor = 1e-12F * power;
    residual_covariance(b, f, &receiver->own, &own, vf_set(0), vf_set(1));
    if (method == MIMOSM_RB_MRC)
        flatten(f, b->n);
    design(b, f, &c);
    store(b, &receiver->plain, &c, NULL, 1);
    for (size_t a = 0; method <= MIMOSM_RB_IRC && a < receiver->neighbour.n_tx; a++)
        store(b, &receiver->neighbour.pilots[a], &c, NULL, 1);
    if (method == MIMOSM_RB_IRC_DL)
        load_diagonally(b, f, power, c.variance);
    else if (method > MIMOSM_RB_IRC_DL)
        cancel_pilots(b, f, &own);
}

void KERNEL(mimosm_receive_blocks)(const mimosm_rb_receiver *receiver,
                                   const mimosm_complex *const *rx, const mimosm_complex *precoders,
                                   mimosm_complex *symbols, float *variances, size_t frames)
{
    const size_t blocks = receiver->blocks, total = frames * blocks;
    for (size_t done = 0; done < total; done += LANES) {
        const size_t frame = done / blocks;
        batch b = {.receiver = receiver, .n = receiver->n_rx, .count = lanes_left(done, total)};
        b.symbols = symbols + frame * receiver->n_data;
        b.variances = variances ? variances + frame * receiver->n_data : NULL;
        for (size_t r = 0; r < b.n; r++)
            b.rx[r] = rx[r] + frame * receiver->size;
        for (unsigned lane = 0; lane < b.count; lane++) {
            b.frames[lane] = (uint32_t)((done + lane) / blocks - frame);
            b.shifts[lane] = (uint32_t)((done + lane) % blocks) * (uint32_t)receiver->config.width;
        }
        receive(&b, precoders + frame * receiver->own.n_tx);
    }
}
