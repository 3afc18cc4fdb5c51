/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Holds the stream, and takes each frame through the stages once its samples are there. */
#include "standards/wifi_receiver_private.h"

#include "base/check.h"

#include <string.h>

enum {
    MARGIN = WIFI_BEFORE + WIFI_SLACK, /* samples that are kept before the cursor */
    FIRST_PLACE = -4 * MIMOSM_CELL,    /* the stream may begin within an L-STF */
    /* After a place that held no frame, the search goes on this much later. After a frame that was
     * not all good, it goes on within its L-STF, too late to find it again. */
    RETRY = 4 * MIMOSM_CELL,
    RESUME = 8 * MIMOSM_CELL,
};

static bool check_config(const mimosm_wifi_receiver_config *config, mimosm_error *error)
{
    return mimosm_check_given(error, "config", config) &&
           mimosm_check_int(error, "n_rx", config->n_rx, 1, MIMOSM_WIFI_MAX_ANTENNAS) &&
           mimosm_check_int(error, "detector", config->detector, MIMOSM_WIFI_AUTO,
                            MIMOSM_WIFI_KBEST) &&
           mimosm_check_int(error, "k", config->k, 1, 1024) &&
           (!config->whiten || config->n_rx > 1 ||
            mimosm_fail(error, "whiten needs two or more antennas (n_rx)"));
}

static bool build(mimosm_wifi_receiver *rx, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error))
        return false;
    rx->condition = PICK_KERNEL(mimosm_condition, isa);
    rx->sum = PICK_KERNEL(mimosm_sum, isa);
    rx->rotate = PICK_KERNEL(mimosm_rotate, isa);
    rx->measure_repetition = PICK_KERNEL(mimosm_measure_repetition, isa);
    rx->match = PICK_KERNEL(mimosm_wifi_match, isa);
    rx->mix = PICK_KERNEL(mimosm_wifi_mix, isa);
    rx->take_tones = PICK_KERNEL(mimosm_wifi_take_tones, isa);
    rx->signal_layout = mimosm_wifi_layout(WIFI_SIGNAL_MODE);
    wifi_fill_polarity(rx->polarity);
    mimosm_line_init(&rx->line, &rx->pool, rx->n_rx, WIFI_MAX_SAMPLES + WIFI_MAX_SAMPLES / 4);
    rx->bits = mimosm_pool_alloc(&rx->pool, WIFI_MAX_BITS, 1);
    rx->bytes = mimosm_pool_alloc(&rx->pool, WIFI_MAX_BITS / 8, 1);
    rx->mpdus = mimosm_pool_alloc(&rx->pool, MIMOSM_WIFI_MAX_MPDUS, sizeof *rx->mpdus);
    rx->code = mimosm_wifi_code(error);
    mimosm_wifi_init_tracking(rx);
    return rx->code && mimosm_wifi_init_search(rx, error) && mimosm_wifi_init_channel(rx, error) &&
           mimosm_wifi_init_detection(rx, error) && mimosm_pool_ok(&rx->pool, error);
}

mimosm_wifi_receiver *mimosm_wifi_receiver_create(const mimosm_wifi_receiver_config *config,
                                                  mimosm_error *error)
{
    mimosm_wifi_receiver *rx =
        check_config(config, error) ? mimosm_object_create(sizeof *rx, error) : NULL;
    if (!rx)
        return NULL;
    rx->config = *config;
    rx->n_rx = (size_t)config->n_rx;
    if (build(rx, error)) {
        mimosm_wifi_receiver_reset(rx);
        return rx;
    }
    mimosm_wifi_receiver_destroy(rx);
    return NULL;
}

int64_t mimosm_wifi_receiver_horizon(const mimosm_wifi_receiver *receiver)
{
    return receiver->cursor - MARGIN;
}

size_t mimosm_wifi_receiver_push(mimosm_wifi_receiver *receiver, const mimosm_complex *const *rx,
                                 size_t first, size_t samples)
{
    mimosm_sample_line *line = &receiver->line;
    const size_t count = mimosm_line_room(line, mimosm_wifi_receiver_horizon(receiver), samples);
    for (size_t r = 0; count && r < line->antennas; r++)
        receiver->condition(rx[r] + first, mimosm_line_at(line, r, line->end), count, 0, 1,
                            INFINITY);
    line->end += (int64_t)count;
    receiver->finished &= !count;
    return count;
}

void mimosm_wifi_receiver_finish(mimosm_wifi_receiver *receiver) { receiver->finished = true; }

/* Whether the samples up to `end` are there. After the stream's end they are zeros. */
static bool holds(mimosm_wifi_receiver *rx, int64_t end)
{
    mimosm_sample_line *line = &rx->line;
    for (size_t count = 1; rx->finished && line->end < end && count; line->end += (int64_t)count) {
        count = mimosm_line_room(line, mimosm_wifi_receiver_horizon(rx), (size_t)(end - line->end));
        for (size_t r = 0; r < line->antennas; r++)
            memset(mimosm_line_at(line, r, line->end), 0, count * sizeof(mimosm_complex));
    }
    return line->end >= end;
}

static void search_from(mimosm_wifi_receiver *rx, int64_t position)
{
    const int64_t cells = (position - rx->cursor) / MIMOSM_CELL;
    rx->cursor += cells * MIMOSM_CELL > RETRY ? cells * MIMOSM_CELL : RETRY;
    rx->stage = WIFI_SEARCHING;
}

static bool has_ht_training(const mimosm_wifi_header *header)
{
    return !header->mode.legacy_rate && header->skip != MIMOSM_WIFI_SKIP_40_MHZ &&
           header->skip != MIMOSM_WIFI_SKIP_MCS;
}

static void read_header(mimosm_wifi_receiver *rx)
{
    mimosm_wifi_header *header = &rx->frame.header;
    if (!mimosm_wifi_acquire(rx)) {
        search_from(rx, rx->cursor);
        return;
    }
    mimosm_wifi_estimate_legacy(rx);
    if (!mimosm_wifi_decode_header(rx)) {
        rx->counts.bad_headers++;
        search_from(rx, rx->frame.start + RESUME);
        return;
    }
    if (!header->skip && mimosm_wifi_streams(&header->mode) > rx->config.n_rx)
        header->skip = MIMOSM_WIFI_SKIP_ANTENNAS;
    rx->layout =
        mimosm_wifi_layout(header->skip == MIMOSM_WIFI_SKIP_MCS ? WIFI_SIGNAL_MODE : &header->mode);
    rx->stage = WIFI_AT_DATA;
}

/* Of what is read of the frame. */
static int64_t end_of_frame(const mimosm_wifi_receiver *rx)
{
    const mimosm_wifi_header *header = &rx->frame.header;
    const size_t symbols = header->skip ? 0 : mimosm_wifi_symbols(&rx->layout, header->length);
    return rx->aligned + (int64_t)(rx->layout.first_data + symbols * (WIFI_FFT + rx->layout.guard));
}

static void read_data(mimosm_wifi_receiver *rx)
{
    const mimosm_wifi_frame *frame = &rx->frame;
    if (!has_ht_training(&frame->header))
        mimosm_wifi_finish_legacy(rx);
    if (!frame->header.skip && frame->header.length)
        mimosm_wifi_decode_data(rx);
    else if (has_ht_training(&frame->header))
        mimosm_wifi_estimate_ht(rx, 0);
    rx->counts.frames++;
    rx->counts.skipped += frame->header.skip != MIMOSM_WIFI_NOT_SKIPPED;
    rx->counts.good += frame->good;
    rx->counts.bad += frame->bad;
    search_from(rx, frame->good && !frame->bad ? end_of_frame(rx) - RETRY : frame->start + RESUME);
}

bool mimosm_wifi_receiver_pull(mimosm_wifi_receiver *receiver, mimosm_wifi_frame *frame)
{
    for (;;) {
        if (receiver->stage == WIFI_SEARCHING) {
            if (!mimosm_wifi_search(receiver))
                return false;
            receiver->stage = WIFI_AT_TRAINING;
        } else if (receiver->stage == WIFI_AT_TRAINING) {
            if (!holds(receiver, receiver->cursor + WIFI_AFTER + WIFI_HT_STF + WIFI_SLACK))
                return false;
            read_header(receiver);
        } else {
            if (!holds(receiver, end_of_frame(receiver) + WIFI_SLACK))
                return false;
            read_data(receiver);
            *frame = receiver->frame;
            return true;
        }
    }
}

mimosm_wifi_counts mimosm_wifi_receiver_counts(const mimosm_wifi_receiver *receiver)
{
    return receiver->counts;
}

void mimosm_wifi_receiver_restart(mimosm_wifi_receiver *receiver)
{
    mimosm_line_reset(&receiver->line, MARGIN - FIRST_PLACE);
    receiver->cursor = FIRST_PLACE;
    receiver->last_start = INT32_MIN;
    receiver->finished = false;
    receiver->stage = WIFI_SEARCHING;
    for (size_t ht = 0; ht < 2 && receiver->smoothers[ht]; ht++)
        mimosm_tracker_reset(mimosm_estimator_tracker(receiver->smoothers[ht]));
}

void mimosm_wifi_receiver_reset(mimosm_wifi_receiver *receiver)
{
    mimosm_wifi_receiver_restart(receiver);
    receiver->counts = (mimosm_wifi_counts){0};
}

void mimosm_wifi_receiver_destroy(mimosm_wifi_receiver *receiver)
{
    if (!receiver)
        return;
    mimosm_wifi_free_detection(receiver);
    for (size_t ht = 0; ht < 2; ht++) {
        mimosm_estimator_destroy(receiver->smoothers[ht]);
        mimosm_pilot_grid_destroy(receiver->bands[ht]);
    }
    mimosm_irc_destroy(receiver->irc);
    mimosm_pilot_grid_destroy(receiver->noise_grid);
    mimosm_ofdm_destroy(receiver->fft);
    mimosm_ofdm_destroy(receiver->inverse_fft);
    mimosm_convolutional_destroy(receiver->code);
    mimosm_object_destroy(receiver);
}
