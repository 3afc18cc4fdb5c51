/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A lane draws one cluster of one realisation. Its random numbers depend on those two alone, so the
 * lanes may run across either. */
#include "base/dispatch.h"
#include "base/lanes_io.h"
#include "base/multiply_lanes.h"
#include "base/random_lanes.h"
#include "channel/rays_lanes.h"

enum {
    RAYS = MIMOSM_RAYS,
    CLUSTER_BITS = 5, /* of a random position */
    RAY_BITS = 5,     /* of a sorting key */
    SHUFFLED = 3,     /* angles; the azimuth of departure stays in order */
};

/* A ray's matrix uᵀ·M·b is left[terminal element][base slant]·right[base place]. */
typedef struct {
    vc (*left)[RAYS], (*right)[RAYS];
    vi arrivals[RAYS]; /* places in the terminal's table */
} ray_factors;

/* Each key's place in sorted order, which makes a random permutation of random keys. */
INLINE void rank(const vi keys[RAYS], vi ranks[RAYS])
{
    for (size_t ray = 0; ray < RAYS; ray++) {
        vi below = {0};
        UNROLL
        for (size_t other = 0; other < RAYS; other++)
            below -= keys[other] < keys[ray];
        ranks[ray] = below;
    }
}

/* The random coupling: each ray's place in the tables of the two ends. */
static void couple(uint64_t seed, vposition at, vi cluster, vi *departures, vi *arrivals)
{
    vi keys[SHUFFLED][RAYS], ranks[SHUFFLED][RAYS];
    for (uint32_t ray = 0; ray < RAYS; ray++) {
        vu words[4];
        random_words(seed, RANDOM_RAY_COUPLING, ray, at, words);
        for (size_t angle = 0; angle < SHUFFLED; angle++) /* the ray's number breaks ties */
            keys[angle][ray] = (vi)(words[angle] >> (RAY_BITS + 1) << RAY_BITS | ray);
    }
    for (size_t angle = 0; angle < SHUFFLED; angle++)
        rank(keys[angle], ranks[angle]);
    for (int32_t ray = 0; ray < RAYS; ray++) {
        departures[ray] = cluster * MIMOSM_RAY_PAIRS + ray * RAYS + ranks[0][ray];
        arrivals[ray] = cluster * MIMOSM_RAY_PAIRS + ranks[1][ray] * RAYS + ranks[2][ray];
    }
}

/* A panel's response to one ray. */
typedef struct {
    vf fields[MIMOSM_MAX_SLANTS][2];
    vf cycles[2];
} ray_response;

INLINE ray_response look_up(const mimosm_ray_end *end, vi index)
{
    const float *rows[LANES];
    for (unsigned lane = 0; lane < LANES; lane++)
        rows[lane] = end->incidences[index[lane]];
    vf columns[4];
    gather_rows(rows, 4, columns);
    ray_response response = {.cycles = {columns[2], columns[3]}};
    for (size_t slant = 0; slant < MIMOSM_MAX_SLANTS; slant++) {
        const float cosine = (float)end->array.slants[slant][0],
                    sine = (float)end->array.slants[slant][1];
        response.fields[slant][0] = columns[0] * cosine - columns[1] * sine;
        response.fields[slant][1] = columns[1] * cosine + columns[0] * sine;
    }
    return response;
}

INLINE vc place_phasor(const mimosm_array *array, const ray_response *response, size_t place)
{
    return vc_phasor(response->cycles[0] * array->offsets[place][0] +
                     response->cycles[1] * array->offsets[place][1]);
}

/* field·(first, second) */
INLINE vc project(const vf field[2], vc first, vc second)
{
    return vc_add_scaled(vc_scale(first, field[0]), second, field[1]);
}

static void draw_factors(const mimosm_ray_draw *draw, uint64_t seed, uint64_t first, vu offsets,
                         vu cluster, ray_factors *factors)
{
    const mimosm_rays *rays = draw->rays;
    const mimosm_array *base = &rays->base.array, *terminal = &rays->terminal.array;
    const vposition at = positions_from(first << CLUSTER_BITS, offsets << CLUSTER_BITS | cluster);
    const vf amplitude = (vf)vu_lookup(rays->amplitudes, (vi)cluster);
    vi departures[RAYS];
    couple(seed, at, (vi)cluster, departures, factors->arrivals);
    factors->right = draw->factors;
    factors->left = factors->right + base->places;

    for (uint32_t ray = 0; ray < RAYS; ray++) {
        /* The polarisation matrix M, row by row. */
        vu words[4];
        vc m[4];
        random_words(seed, RANDOM_RAY_PHASES, ray, at, words);
        UNROLL
        for (size_t i = 0; i < 4; i++)
            m[i] = vc_scale(vc_phasor(vf_from_int((vi)words[i]) * 0x1p-32F),
                            i == 1 || i == 2 ? amplitude * rays->cross_polar : amplitude);

        const ray_response b = look_up(&rays->base, departures[ray]);
        const ray_response u = look_up(&rays->terminal, factors->arrivals[ray]);
        vc coupled[MIMOSM_MAX_SLANTS][MIMOSM_MAX_SLANTS]; /* [terminal slant][base slant] */
        for (size_t j = 0; j < MIMOSM_MAX_SLANTS; j++)
            for (size_t i = 0; i < MIMOSM_MAX_SLANTS; i++)
                coupled[i][j] = project(u.fields[i], project(b.fields[j], m[0], m[1]),
                                        project(b.fields[j], m[2], m[3]));

        for (size_t place = 0; place < base->places; place++)
            factors->right[place][ray] = place_phasor(base, &b, place);
        for (size_t place = 0; place < terminal->places; place++) {
            const vc phasor = place_phasor(terminal, &u, place);
            for (size_t i = 0; i < terminal->n_slants; i++)
                for (size_t j = 0; j < base->n_slants; j++)
                    factors->left[(i * terminal->places + place) * base->n_slants + j][ray] =
                        vc_mul(phasor, coupled[i][j]);
        }
    }
}

/* The link between the elements that belong to one left and one right factor. */
INLINE size_t link_of(const mimosm_rays *rays, size_t left, size_t right)
{
    const mimosm_array *base = &rays->base.array;
    const size_t element = left / base->n_slants, slant = left % base->n_slants;
    return element * rays->terminal.link_step +
           (slant * base->places + right) * rays->base.link_step;
}

static inline size_t count_left(const mimosm_rays *rays)
{
    return rays->terminal.array.elements * rays->base.array.n_slants;
}

static inline size_t count_links(const mimosm_rays *rays)
{
    return rays->terminal.array.elements * rays->base.array.elements;
}

void KERNEL(mimosm_rays_at_start)(const mimosm_ray_draw *draw, uint64_t seed, uint64_t first,
                                  vu offsets, vc *gains)
{
    const mimosm_rays *rays = draw->rays;
    const size_t links = count_links(rays);
    memset(gains, 0, rays->n_paths * links * sizeof *gains);
    for (uint32_t cluster = 0; cluster < rays->n_clusters; cluster++) {
        ray_factors factors;
        draw_factors(draw, seed, first, offsets, vu_set(cluster), &factors);
        vc *h = gains + cluster % rays->n_paths * links;
        for (size_t left = 0; left < count_left(rays); left++)
            for (size_t right = 0; right < rays->base.array.places; right++) {
                const vc *a = factors.left[left], *b = factors.right[right];
                vc even = vc_zero(), odd = vc_zero(); /* two chains hide the latency */
                for (size_t ray = 0; ray < RAYS; ray += 2) {
                    even = vc_add_mul(even, a[ray], b[ray]);
                    odd = vc_add_mul(odd, a[ray + 1], b[ray + 1]);
                }
                vc *gain = h + link_of(rays, left, right);
                *gain = vc_add(*gain, vc_add(even, odd));
            }
    }
}

void KERNEL(mimosm_rays_draw)(const mimosm_ray_draw *draw, uint64_t seed, uint64_t realisation)
{
    const mimosm_rays *rays = draw->rays;
    /* Whole vectors are stored, and the rest of the last one spills into the padding. */
    for (uint32_t first = 0; first < rays->n_clusters; first += LANES) {
        const vu clusters = vu_min(first + vu_iota(), vu_set((uint32_t)rays->n_clusters - 1));
        ray_factors factors;
        draw_factors(draw, seed, realisation, vu_set(0), clusters, &factors);
        vf shifts[RAYS];
        for (size_t ray = 0; ray < RAYS; ray++)
            shifts[ray] = (vf)vu_lookup(rays->shifts, factors.arrivals[ray]);
        store_rows(draw->shifts + (size_t)first * RAYS, RAYS, LANES, shifts);
        for (size_t left = 0; left < count_left(rays); left++)
            for (size_t right = 0; right < rays->base.array.places; right++) {
                vc entries[RAYS];
                for (size_t ray = 0; ray < RAYS; ray++)
                    entries[ray] = vc_mul(factors.left[left][ray], factors.right[right][ray]);
                mimosm_complex *to = draw->matrices + link_of(rays, left, right) * draw->padded;
                store_rows((float *)(to + (size_t)first * RAYS), (size_t)2 * RAYS, LANES,
                           (const vf *)entries);
            }
    }
}

void KERNEL(mimosm_rays_at)(const mimosm_ray_draw *draw, const vd *periods, vc *gains)
{
    const mimosm_rays *rays = draw->rays;
    const size_t links = count_links(rays), per_path = rays->n_clusters / rays->n_paths * RAYS;
    vc *phasors = draw->phasors;
    for (size_t path = 0; path < rays->n_paths; path++) {
        for (size_t ray = 0; ray < per_path; ray++) {
            const vd cycles = *periods * (double)draw->shifts[path * per_path + ray];
            const vd whole = (cycles + 0x1.8p52) - 0x1.8p52;
            phasors[ray] = vc_phasor(__builtin_convertvector(cycles - whole, vf));
        }
        multiply((product){phasors, 1, per_path, draw->matrices + path * per_path, links,
                           draw->padded, gains + path * links, 1});
    }
}

#if COMPILED_ONCE
#include "base/tables.h"

void mimosm_ray_draw_init(mimosm_ray_draw *draw, mimosm_pool *pool, const mimosm_rays *rays)
{
    *draw = (mimosm_ray_draw){.rays = rays, .padded = mimosm_padded(rays->n_clusters) * RAYS};
    draw->factors =
        mimosm_pool_complex_lanes(pool, (count_left(rays) + rays->base.array.places) * RAYS);
}

void mimosm_ray_draw_prepare(mimosm_ray_draw *draw, mimosm_pool *pool)
{
    const mimosm_rays *rays = draw->rays;
    draw->phasors = mimosm_pool_complex_lanes(pool, rays->n_clusters / rays->n_paths * RAYS);
    draw->shifts = mimosm_pool_alloc(pool, draw->padded, sizeof *draw->shifts);
    draw->matrices =
        mimosm_pool_alloc(pool, count_links(rays) * draw->padded, sizeof *draw->matrices);
}
#endif
