/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps through the stream a frame at a time, and decides when to search. All of that depends on
 * the position alone, and so not on how the stream was cut. */
#include "base/check.h"
#include "standards/lte_follower.h"
#include "standards/lte_search.h"

#include <string.h>

enum {
    SLACK = 16, /* samples that a subframe may lack at an end of the stream */
    CAPACITY = 2 * LTE_SEARCH_SAMPLES,
    /* The pause from one search to the next doubles up to the longest. While a cell is heard, most
     * searches look only at its offset, which all base stations share to 0.05 ppm. */
    LONGEST_PAUSE = 32 * LTE_FRAME,
    WIDE_PAUSE = 512 * LTE_FRAME,
    /* Frames in a row: without pilots, after which a cell is searched for again, and given up; and
     * without a MIB, after which a cell that never had one is given up. */
    ADRIFT_FRAMES = 3,
    LOST_FRAMES = 50,
    VAIN_FRAMES = 100,
};

/* A search that finds a cell again this near to its tracking has nothing to add. */
static const double same_start = 4, same_offset = 1000.0 / MIMOSM_LTE_SAMP_RATE;

struct mimosm_lte_mib_receiver {
    mimosm_pool pool;
    mimosm_lte_mib_receiver_config config;
    lte_front front;
    lte_search *search;
    mimosm_sample_line line;
    lte_span span;
    int64_t position; /* the frames that begin before it are done */
    int64_t next_search, next_wide_search, pause;
    bool ended;
    size_t count;
    lte_follower *followers[LTE_MOST_CELLS];
    mimosm_lte_cell records[MIMOSM_LTE_CELLS];
};

static bool build(mimosm_lte_mib_receiver *r, mimosm_error *error)
{
    const size_t n_rx = (size_t)r->config.n_rx;
    mimosm_line_init(&r->line, &r->pool, n_rx, CAPACITY);
    if (mimosm_lte_front_init(&r->front, n_rx, error) &&
        mimosm_lte_span_init(&r->span, &r->pool, &r->front, error))
        r->search = mimosm_lte_search_create(&r->front, r->config.whiten, error);
    return r->search;
}

mimosm_lte_mib_receiver *
mimosm_lte_mib_receiver_create(const mimosm_lte_mib_receiver_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "n_rx", config->n_rx, 1, LTE_MAX_RX) ||
        !mimosm_check_int(error, "detector", config->detector, MIMOSM_LTE_LEAST_SQUARES,
                          MIMOSM_LTE_ROBUST) ||
        !mimosm_check_real(error, "max_offset (Hz)", config->max_offset, 0, MIMOSM_LTE_MAX_OFFSET))
        return NULL;
    mimosm_lte_mib_receiver *receiver = mimosm_object_create(sizeof *receiver, error);
    if (!receiver)
        return NULL;
    receiver->config = *config;
    if (!build(receiver, error)) {
        mimosm_lte_mib_receiver_destroy(receiver);
        return NULL;
    }
    mimosm_lte_mib_receiver_reset(receiver);
    return receiver;
}

static void drop_all(mimosm_lte_mib_receiver *r)
{
    while (r->count)
        mimosm_lte_follower_destroy(r->followers[--r->count]);
}

void mimosm_lte_mib_receiver_reset(mimosm_lte_mib_receiver *receiver)
{
    drop_all(receiver);
    memset(receiver->records, 0, sizeof receiver->records);
    mimosm_line_reset(&receiver->line, 0);
    receiver->position = receiver->next_search = receiver->next_wide_search = 0;
    receiver->pause = LTE_SEARCH_SAMPLES;
    receiver->ended = false;
}

void mimosm_lte_mib_receiver_destroy(mimosm_lte_mib_receiver *receiver)
{
    if (receiver) {
        drop_all(receiver);
        mimosm_lte_search_destroy(receiver->search);
        mimosm_lte_span_free(&receiver->span);
        mimosm_lte_front_free(&receiver->front);
    }
    mimosm_object_destroy(receiver);
}

const mimosm_lte_cell *mimosm_lte_mib_receiver_cell(const mimosm_lte_mib_receiver *receiver,
                                                    int cell)
{
    const bool known = cell >= 0 && cell < MIMOSM_LTE_CELLS && receiver->records[cell].mibs;
    return known ? &receiver->records[cell] : NULL;
}

static bool is_held(const lte_follower *f)
{
    return f->locked && f->unheard < ADRIFT_FRAMES && f->undecoded < LTE_DOUBT_FRAMES;
}

/* The strongest cell that is held, or NULL. */
static const lte_follower *leader(const mimosm_lte_mib_receiver *r)
{
    for (size_t i = 0; i < r->count; i++)
        if (is_held(r->followers[i]))
            return r->followers[i];
    return NULL;
}

/* Moves by whole frames to the first one that begins at `earliest` or later. */
static void first_frame_from(lte_sync *sync, double earliest)
{
    sync->start += ceil((earliest - sync->start) / lte_period(sync)) * lte_period(sync);
}

static bool admit(mimosm_lte_mib_receiver *r, lte_sync found, mimosm_error *error)
{
    found.start += (double)r->position;
    first_frame_from(&found, (double)(r->position - SLACK));
    for (size_t i = 0; i < r->count; i++) {
        const lte_sync *own = &r->followers[i]->sync;
        if (own->cell != found.cell)
            continue;
        /* No frame may be tried twice. */
        first_frame_from(&found, fmax(found.start - 1, own->start - LTE_FRAME + LTE_SUBFRAME));
        const bool same = own->tdd == found.tdd && fabs(own->offset - found.offset) < same_offset &&
                          fabs(remainder(own->start - found.start, lte_period(own))) < same_start;
        if (!same)
            mimosm_lte_follower_restart(r->followers[i], &found);
        return true;
    }
    if (r->count == LTE_MOST_CELLS)
        return true;
    r->followers[r->count] =
        mimosm_lte_follower_create(&r->front, &r->config, &found, &r->records[found.cell], error);
    return r->followers[r->count] && ++r->count;
}

static bool search(mimosm_lte_mib_receiver *r, mimosm_error *error)
{
    const lte_follower *held = leader(r);
    const bool wide = !held || r->position >= r->next_wide_search;
    r->next_search = r->position + r->pause;
    r->pause = 2 * r->pause < LONGEST_PAUSE ? 2 * r->pause : LONGEST_PAUSE;
    r->next_wide_search = wide ? r->position + WIDE_PAUSE : r->next_wide_search;
    const int64_t left = r->line.end - r->position;
    if (left < LTE_FRAME) /* too short for the two MIBs that make a cell */
        return true;

    lte_cells cells = {0};
    for (size_t i = 0; i < r->count; i++) {
        if (is_held(r->followers[i])) {
            cells.list[cells.count] = r->followers[i]->sync;
            cells.list[cells.count++].start -= (double)r->position;
        }
    }
    lte_rows samples;
    for (size_t a = 0; a < r->front.n_rx; a++)
        samples.at[a] = mimosm_line_at(&r->line, a, r->position);
    const size_t known = cells.count, count = left < LTE_SEARCH_SAMPLES ? left : LTE_SEARCH_SAMPLES;
    if (!mimosm_lte_search_run(r->search, &samples, count, wide ? 0 : held->sync.offset,
                               wide ? r->config.max_offset / MIMOSM_LTE_SAMP_RATE : 0, &cells,
                               error))
        return false;
    for (size_t i = known; i < cells.count; i++)
        if (!admit(r, cells.list[i], error))
            return false;
    return true;
}

/* Cells whose subframes overlap. Each that is decoded is subtracted, and gives those that have
 * failed another try. */
static bool decode_group(mimosm_lte_mib_receiver *r, lte_follower **group, size_t count,
                         mimosm_error *error)
{
    /* `idle` counts the turns since the span last changed. */
    for (size_t i = 0, idle = 0, left = count; left && idle < count; i = (i + 1) % count, idle++) {
        if (group[i]->decoded)
            continue;
        if (!mimosm_lte_follower_try(group[i], &r->span, error))
            return false;
        if (group[i]->decoded && --left && r->config.cancel) {
            mimosm_lte_follower_subtract(group[i], &r->span);
            idle = 0;
        }
    }
    return true;
}

/* The frames that begin within a frame's length of the position. */
static bool decode_frames(mimosm_lte_mib_receiver *r, mimosm_error *error)
{
    const double latest = (double)(r->line.end - LTE_SUBFRAME + SLACK);
    for (;;) {
        double earliest = INFINITY;
        for (size_t i = 0; i < r->count; i++)
            earliest = fmin(earliest, r->followers[i]->sync.start);
        if (earliest >= (double)(r->position + LTE_FRAME) || earliest > latest)
            return true;
        lte_follower *group[LTE_MOST_CELLS];
        size_t count = 0;
        for (size_t i = 0; i < r->count; i++)
            if (r->followers[i]->sync.start <= fmin(earliest + LTE_SUBFRAME, latest))
                group[count++] = r->followers[i];
        mimosm_lte_span_fill(&r->span, &r->line, earliest, r->config.whiten);
        if (!decode_group(r, group, count, error))
            return false;
        for (size_t i = 0; i < count; i++)
            mimosm_lte_follower_advance(group[i]);
    }
}

static bool is_gone(const lte_follower *f)
{
    if (f->record->mibs)
        return f->unheard >= LOST_FRAMES;
    return f->unheard >= (f->waits ? LOST_FRAMES : LTE_DOUBT_FRAMES) || f->undecoded >= VAIN_FRAMES;
}

/* Gives up the cells that have gone, and puts the others in order of their power. */
static void review(mimosm_lte_mib_receiver *r)
{
    size_t kept = 0;
    for (size_t i = 0; i < r->count; i++) {
        lte_follower *f = r->followers[i];
        if (is_gone(f)) {
            f->record->frames = f->record->mibs ? f->record->frames - f->unheard : 0;
            mimosm_lte_follower_destroy(f);
            continue;
        }
        size_t at = kept++;
        for (; at > 0 && r->followers[at - 1]->power < f->power; at--)
            r->followers[at] = r->followers[at - 1];
        r->followers[at] = f;
    }
    r->count = kept;
}

static bool advance(mimosm_lte_mib_receiver *r, mimosm_error *error)
{
    for (;; r->position += LTE_FRAME) {
        const bool searches = r->position >= r->next_search;
        const int64_t needed = r->ended ? 1 : searches ? LTE_SEARCH_SAMPLES : LTE_FRAME + LTE_SPAN;
        if (r->line.end - r->position < needed)
            return true;
        const bool held = leader(r);
        if ((searches && !search(r, error)) || !decode_frames(r, error))
            return false;
        review(r);
        if (held && !leader(r) && r->next_wide_search - WIDE_PAUSE + LONGEST_PAUSE <= r->position)
            r->next_search = r->position; /* samples were lost, or the radio was retuned */
    }
}

bool mimosm_lte_mib_receiver_process(mimosm_lte_mib_receiver *receiver,
                                     const mimosm_complex *const *rx, size_t samples,
                                     mimosm_error *error)
{
    mimosm_sample_line *line = &receiver->line;
    if (receiver->ended && samples)
        mimosm_lte_mib_receiver_reset(receiver);
    for (size_t done = 0; done < samples;) {
        const size_t count = mimosm_line_room(line, receiver->position - LTE_SPAN, samples - done);
        for (size_t a = 0; a < line->antennas; a++)
            memcpy(mimosm_line_at(line, a, line->end), rx[a] + done, count * sizeof **rx);
        line->end += (int64_t)count;
        done += count;
        if (!advance(receiver, error))
            return false;
    }
    return true;
}

bool mimosm_lte_mib_receiver_finish(mimosm_lte_mib_receiver *receiver, mimosm_error *error)
{
    receiver->ended = true;
    return advance(receiver, error);
}
