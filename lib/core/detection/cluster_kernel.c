/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The published algorithm, Karim 2019, sections 3.1 to 3.3 and 4.2. An empty cluster keeps its
 * centroid, and ties go to the lowest index. */
#include "detection/cbdfb_lanes.h"

#include <complex.h>

/* C's own product tests for NaN, which cannot occur here. */
INLINE mimosm_complex times(mimosm_complex a, mimosm_complex b)
{
    return __builtin_complex(crealf(a) * crealf(b) - cimagf(a) * cimagf(b),
                             crealf(a) * cimagf(b) + cimagf(a) * crealf(b));
}

INLINE mimosm_complex *row_of(const mimosm_clusters *c, float *rows, size_t index)
{
    return (mimosm_complex *)(rows + index * c->width);
}

static void start_columns(const mimosm_cbdfb *receiver)
{
    for (size_t r = 0; r < receiver->n_rx; r++) {
        const mimosm_complex *references = receiver->references + r * receiver->n_tx;
        for (size_t column = 0; column < receiver->columns; column++) {
            const uint8_t *pair = receiver->by_pair ? receiver->clusters.pairs[column] : NULL;
            receiver->channel[r * receiver->columns + column] =
                pair ? (references[pair[0]] + references[pair[1]]) * (float)M_SQRT1_2
                     : references[column];
        }
    }
}

/* A factor that takes the frame's largest power to 2^100, near the top of float, so that a high
 * order loses the least at the bottom. */
static float power_scale(const mimosm_cbdfb *receiver)
{
    if (receiver->clusters.order <= 4)
        return 1;
    const vc *y = receiver->samples;
    vf most = vf_set(0);
    for (size_t i = 0; i < (receiver->block + LANES - 1) / LANES * receiver->n_rx; i++)
        most = vf_max(most, vc_norm(y[i]));
    for (size_t i = 0; i < receiver->n_rx * receiver->columns; i++)
        most = vf_max(most, vc_norm(vc_set(receiver->channel[i])));
    float largest = 0;
    for (unsigned lane = 0; lane < LANES; lane++)
        largest = most[lane] > largest ? most[lane] : largest;
    return exp2f(100 / (float)receiver->clusters.order) / sqrtf(largest);
}

static void fill_rows(const mimosm_cbdfb *receiver, const vc *lanes)
{
    const size_t n_rx = receiver->n_rx;
    for (size_t done = 0; done < receiver->block; done += LANES, lanes += n_rx)
        store_rows(receiver->clusters.rows + 2 * n_rx * done, 2 * n_rx, LANES, (const vf *)lanes);
}

/* Step 1: the power that takes the PSK out, entry by entry. */
static void raise_to_order(const mimosm_cbdfb *receiver)
{
    const mimosm_clusters *c = &receiver->clusters;
    const float scale = power_scale(receiver);
    for (size_t i = 0; i < (receiver->block + LANES - 1) / LANES * receiver->n_rx; i++) {
        vc x = vc_scale(((const vc *)receiver->samples)[i], vf_set(scale));
        for (size_t left = c->order; left > 1; left /= 2)
            x = vc_mul(x, x);
        ((vc *)c->powers)[i] = x;
    }
    fill_rows(receiver, c->powers);
    for (size_t r = 0; r < receiver->n_rx; r++) {
        for (size_t column = 0; column < receiver->columns; column++) {
            mimosm_complex x =
                times(receiver->channel[r * receiver->columns + column] * scale, c->symbols[0]);
            for (size_t left = c->order; left > 1; left /= 2)
                x = times(x, x);
            row_of(c, c->centroids, column)[r] = x;
        }
    }
}

/* Sums and counts the rows of each cluster. A row's padding is the next row's start, and unused. */
static void tally(const mimosm_cbdfb *receiver, const uint32_t *clusters, size_t count)
{
    const mimosm_clusters *c = &receiver->clusters;
    const size_t width = c->width, step = 2 * receiver->n_rx;
    float *restrict sums = memset(c->sums, 0, count * width * sizeof *sums);
    uint32_t *restrict counts = memset(c->counts, 0, count * sizeof *counts);
    for (size_t k = 0; k < receiver->block; k++)
        counts[clusters[k]]++;
    for (size_t i = 0; i < width; i += LANES)
        for (size_t k = 0; k < receiver->block; k++)
            *(vf *)(sums + clusters[k] * width + i) += vf_load(c->rows + k * step + i);
}

static void move_centroids(const mimosm_clusters *c, size_t count)
{
    for (size_t cluster = 0; cluster < count; cluster++)
        for (size_t i = cluster * c->width; c->counts[cluster] && i < (cluster + 1) * c->width;
             i += LANES)
            vf_store(c->centroids + i, vf_load(c->sums + i) / (float)c->counts[cluster]);
}

/* Step 2's assignment: the largest Re(cᴴu) − ‖c‖²/2. Those terms would overflow, so each lane has
 * them over its own size, or over the least centroid's if that is larger. */
static void assign_columns(const mimosm_cbdfb *receiver)
{
    const mimosm_clusters *c = &receiver->clusters;
    const size_t n_rx = receiver->n_rx;
    float lengths[MIMOSM_MAX_ANTENNAS], least = INFINITY;
    for (size_t column = 0; column < receiver->columns; column++) {
        double sum = 0;
        for (const float *x = c->centroids + column * c->width, *end = x + 2 * n_rx; x < end; x++)
            sum += (double)*x * *x;
        lengths[column] = (float)sqrt(sum);
        least = lengths[column] < least ? lengths[column] : least;
    }
    const vc *powers = c->powers;
    for (size_t done = 0; done < receiver->block; done += LANES, powers += n_rx) {
        vf size = vf_set(least + 0x1p-126F), most = vf_set(-INFINITY);
        for (size_t r = 0; r < n_rx; r++)
            size = vf_max(size, vf_max(vf_abs(powers[r].re), vf_abs(powers[r].im)));
        const vf inverse = 1 / size;
        vc u[MIMOSM_MAX_ANTENNAS];
        for (size_t r = 0; r < n_rx; r++)
            u[r] = vc_scale(powers[r], inverse);
        vu best = vu_set(0);
        for (size_t column = 0; column < receiver->columns; column++) {
            const mimosm_complex *centroid = row_of(c, c->centroids, column);
            vf score = (lengths[column] * inverse) * (-0.5F * lengths[column]);
            for (size_t r = 0; r < n_rx; r++)
                score = score + u[r].re * crealf(centroid[r]) + u[r].im * cimagf(centroid[r]);
            best = vu_select(vf_less(most, score), vu_set((uint32_t)column), best);
            most = vf_max(score, most);
        }
        vf_store(c->antennas + done, (vf)best);
    }
}

/* Step 3's assignment: each vector to the nearest centroid of its own column. */
static void assign_symbols(const mimosm_cbdfb *receiver)
{
    const mimosm_clusters *c = &receiver->clusters;
    const vc *y = receiver->samples;
    for (size_t done = 0; done < receiver->block; done += LANES, y += receiver->n_rx) {
        const float *rows[LANES];
        for (unsigned lane = 0; lane < LANES; lane++)
            rows[lane] = c->centroids + c->antennas[done + lane] * c->order * c->width;
        vf least = vf_set(INFINITY);
        vu best = vu_set(0);
        for (size_t m = 0; m < c->order; m++) {
            vc centroid[MIMOSM_MAX_ANTENNAS];
            gather_rows(rows, 2 * receiver->n_rx, (vf *)centroid);
            vf distance = vf_set(0);
            for (size_t r = 0; r < receiver->n_rx; r++)
                distance =
                    vc_add_norm(distance, (vc){y[r].re - centroid[r].re, y[r].im - centroid[r].im});
            best = vu_select(vf_less(distance, least), vu_set((uint32_t)m), best);
            least = vf_min(distance, least);
            for (unsigned lane = 0; lane < LANES; lane++)
                rows[lane] += c->width;
        }
        vf_store(c->decisions + done,
                 (vf)((vu)vf_load(c->antennas + done) * (uint32_t)c->order + best));
    }
}

/* Step 4: the mean of each column's vectors, without their symbols. */
static void average_columns(const mimosm_cbdfb *receiver)
{
    const mimosm_clusters *c = &receiver->clusters;
    for (size_t column = 0; column < receiver->columns; column++) {
        uint32_t members = 0;
        for (size_t m = 0; m < c->order; m++)
            members += c->counts[column * c->order + m];
        for (size_t r = 0; members && r < receiver->n_rx; r++) {
            mimosm_complex sum = 0;
            for (size_t m = 0; m < c->order; m++)
                sum += times(row_of(c, c->sums, column * c->order + m)[r], conjf(c->symbols[m]));
            receiver->channel[r * receiver->columns + column] = sum / (float)members;
        }
    }
}

void KERNEL(mimosm_cluster)(mimosm_cbdfb *receiver)
{
    const mimosm_clusters *c = &receiver->clusters;
    const size_t columns = receiver->columns;
    const int passes = receiver->config.passes;
    start_columns(receiver);
    if (!passes)
        return;
    raise_to_order(receiver);
    assign_columns(receiver);
    for (int pass = 1; pass < passes; pass++) {
        tally(receiver, c->antennas, columns);
        move_centroids(c, columns);
        assign_columns(receiver);
    }

    fill_rows(receiver, receiver->samples);
    for (size_t column = 0; column < columns; column++)
        for (size_t m = 0; m < c->order; m++)
            for (size_t r = 0; r < receiver->n_rx; r++)
                row_of(c, c->centroids, column * c->order + m)[r] =
                    times(receiver->channel[r * columns + column], c->symbols[m]);
    for (int pass = 0; pass < passes; pass++) {
        assign_symbols(receiver);
        tally(receiver, c->decisions, columns * c->order);
        move_centroids(c, columns * c->order);
    }
    average_columns(receiver);
}
