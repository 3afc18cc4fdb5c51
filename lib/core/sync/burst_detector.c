/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "sync/link_probe.h"
#include "sync/spurs.h"
#include "sync/whitened_search.h"

#include <string.h>

enum {
    DC_BURSTS = 64, /* the time constant of the DC estimate */
    SPUR_SIZES = 6, /* each for bursts with twice the data of the one before */
};
/* In variances of a burst's mean: from where the DC has jumped, and from where it is more than the
 * signal's own mean. */
static const float dc_jump = 16, dc_significant = 9;
/* Against the quality of a burst, for a training within it to count as the next one. Both have
 * come through the same channel, while data matches the training by under half. */
static const double rival_quality = 0.6;
/* From this quality on there is no interferer that whitening would need to reject. */
static const double clean_quality = 0.9;

/* What a reset clears. Cells are named by the training that would start in them. */
typedef struct {
    int64_t measured;     /* cells of the stream */
    size_t ready, judged; /* of the last run */
    bool has_peak;
    int64_t peak;
    float score;
    mimosm_complex phasor;
    bool has_burst, whitened; /* the latter: it was found on whitened antennas */
    mimosm_burst burst, last;
    size_t length, written; /* of that burst, and of the last one that came out */
    bool finished;
    int64_t stream_end;
    float averaged; /* bursts of that length */
    mimosm_complex dc[MIMOSM_MAX_ANTENNAS];
} progress;

struct mimosm_burst_detector {
    mimosm_pool pool;
    const mimosm_burst_format *format;
    mimosm_repetition_fn *measure;
    mimosm_repetition repetition;
    mimosm_whitened_search whitened;
    mimosm_acquisition acquisition;
    mimosm_spurs spurs[SPUR_SIZES];
    mimosm_link_probe probe;
    mimosm_sample_line line;
    bool whiten;
    size_t training; /* samples */
    int64_t reach;   /* cells after a peak that must be lower */
    size_t margin;   /* samples that are kept before a peak */
    double threshold, least_score;
    progress now;
};

/* The shortest burst that one of the spurs' sizes serves. */
static size_t spur_length(const mimosm_burst_detector *detector, size_t index)
{
    const size_t before = detector->format->lead + detector->training;
    return before + ((detector->format->values.length - before) << index);
}

static bool build(mimosm_burst_detector *detector, const mimosm_burst_detector_config *config,
                  mimosm_error *error)
{
    const mimosm_burst_format *format = detector->format = config->format;
    const size_t n_rx = (size_t)config->n_rx,
                 training = detector->training = format->n_tx * format->field;
    mimosm_pool *pool = &detector->pool;
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error) ||
        !mimosm_check_int(error, "the samples of a burst x n_rx",
                          (int64_t)(format->values.max_length * n_rx), 1, 1 << 25) ||
        !mimosm_acquisition_init(&detector->acquisition, pool, config, isa, error) ||
        !mimosm_link_probe_init(&detector->probe, pool, &detector->acquisition, isa, error))
        return false;
    for (size_t i = 0; i < SPUR_SIZES && spur_length(detector, i) <= format->values.max_length; i++)
        if (!mimosm_spurs_init(&detector->spurs[i], pool, format, spur_length(detector, i), isa,
                               error))
            return false;
    detector->measure = PICK_KERNEL(mimosm_measure_repetition, isa);
    mimosm_repetition_init(&detector->repetition, pool, format, n_rx);
    mimosm_whitened_search_init(&detector->whitened, pool, &detector->acquisition, isa);
    detector->threshold = config->threshold;
    detector->least_score = mimosm_least_score(&detector->repetition, (double)n_rx);

    /* Part of the training gives a peak too, up to its length before the true one. */
    detector->reach = (int64_t)(training - format->period) / MIMOSM_CELL + 2;
    detector->margin = (size_t)fmax(
        (double)(2 * format->period + format->lead),
        fmax((double)detector->probe.reach, (double)mimosm_whitened_search_history(n_rx)));
    mimosm_line_init(
        &detector->line, pool, n_rx,
        format->values.max_length + format->values.length +
            2 * (3 * training + 2 * detector->margin + (size_t)MIMOSM_CELL * MIMOSM_CELL_RUN));
    return mimosm_pool_ok(pool, error);
}

mimosm_burst_detector *mimosm_burst_detector_create(const mimosm_burst_detector_config *config,
                                                    mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "format", config->format) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_real(error, "threshold", config->threshold, 0.05, 0.95) ||
        !mimosm_check_real(error, "max_offset (cycles per sample)", config->max_offset, 0, 0.25))
        return NULL;
    mimosm_burst_detector *detector = mimosm_object_create(sizeof *detector, error);
    if (detector && build(detector, config, error)) {
        mimosm_burst_detector_reset(detector);
        return detector;
    }
    mimosm_burst_detector_destroy(detector);
    return NULL;
}

void mimosm_burst_detector_use_whitening(mimosm_burst_detector *detector)
{
    detector->whiten = detector->line.antennas > 1;
}

static int64_t next_cell(const mimosm_burst_detector *detector)
{
    return detector->now.measured - (int64_t)(detector->now.ready - detector->now.judged) -
           (int64_t)detector->repetition.lag;
}

int64_t mimosm_burst_detector_horizon(const mimosm_burst_detector *detector)
{
    const progress *now = &detector->now;
    const int64_t searched =
        (now->has_peak ? now->peak : next_cell(detector)) * MIMOSM_CELL - (int64_t)detector->margin;
    return now->has_burst && now->burst.first < searched ? now->burst.first : searched;
}

size_t mimosm_burst_detector_push(mimosm_burst_detector *detector, const mimosm_complex *const *rx,
                                  size_t first, size_t samples)
{
    mimosm_sample_line *line = &detector->line;
    const size_t count = mimosm_line_room(line, mimosm_burst_detector_horizon(detector), samples);
    for (size_t r = 0; count && r < line->antennas; r++) {
        if (rx)
            detector->acquisition.condition(rx[r] + first, mimosm_line_at(line, r, line->end),
                                            count, 0, 1, INFINITY);
        else
            memset(mimosm_line_at(line, r, line->end), 0, count * sizeof(mimosm_complex));
    }
    line->end += (int64_t)count;
    if (rx && count) {
        mimosm_link_probe_measure(&detector->probe, line, count);
        detector->now.stream_end = line->end;
        detector->now.finished = false;
    }
    return count;
}

void mimosm_burst_detector_finish(mimosm_burst_detector *detector)
{
    detector->now.finished = true;
}

/* The thresholds assume independent noise on the antennas. What they share, as they do an
 * interferer, averages less, so a burst near the thresholds must pass them for fewer antennas. */
static bool stands_out(const mimosm_burst_detector *detector, int64_t near, double quality)
{
    const mimosm_repetition *repetition = &detector->repetition;
    const float score = detector->now.score;
    if (score > mimosm_least_score(repetition, 1) &&
        quality >= mimosm_noise_quality(detector->format, 1))
        return true;
    const double antennas =
        mimosm_independent_antennas(&detector->acquisition, &detector->line, near);
    return score > mimosm_least_score(repetition, antennas) &&
           quality >= mimosm_noise_quality(detector->format, antennas);
}

/* Tries the antennas as they are, and then whitened. `least` adds to the thresholds. */
static bool acquire(mimosm_burst_detector *detector, int64_t near, double least)
{
    progress *now = &detector->now;
    const double n_rx = (double)detector->line.antennas;
    least = fmax(least, mimosm_noise_quality(detector->format, n_rx));
    const double plain = fmax(least, detector->threshold);
    now->burst = mimosm_acquire(&detector->acquisition, &detector->line,
                                (mimosm_candidate){near, now->phasor, false}, plain);
    now->whitened = false;
    const double quality = now->burst.quality;
    if (detector->whiten && quality < clean_quality) {
        /* Whitening leaves the signal on no more antennas than have sent it. */
        least = fmax(least, detector->threshold * fmin((double)detector->format->n_tx / n_rx, 1));
        const mimosm_burst burst =
            mimosm_acquire(&detector->acquisition, &detector->line,
                           (mimosm_candidate){near, now->phasor, true}, least);
        now->whitened = burst.quality >= least;
        now->burst = now->whitened ? burst : now->burst;
        now->burst.quality = fmax(now->burst.quality, quality);
    }
    return now->whitened || (quality >= plain && stands_out(detector, near, quality));
}

/* A burst that starts within the last one is either the next after a loss, or that one's data. */
static void check_peak(mimosm_burst_detector *detector)
{
    progress *now = &detector->now;
    const int64_t near = now->peak * MIMOSM_CELL,
                  since = near - (int64_t)detector->format->lead - now->last.start;
    const bool within = since + (int64_t)detector->format->period < (int64_t)now->written;
    now->has_peak = false;
    mimosm_link_probe_offer(&detector->probe, &detector->line, near, now->score, now->phasor);
    if (now->last.quality > 0 && since < (int64_t)detector->training)
        return;
    now->has_burst =
        acquire(detector, near, within ? rival_quality * now->last.quality : 0) &&
        now->burst.start >= -(int64_t)(detector->format->lead + detector->format->guard);
    now->length = detector->format->values.length;
    if (now->has_burst)
        now->last = now->burst;
}

static void judge_cells(mimosm_burst_detector *detector)
{
    progress *now = &detector->now;
    for (; now->judged < now->ready && !now->has_burst; now->judged++) {
        const float score = detector->repetition.scores[now->judged];
        if (score > (now->has_peak ? now->score : detector->least_score)) {
            now->has_peak = true;
            now->peak = next_cell(detector);
            now->score = score;
            now->phasor = detector->repetition.phasors[now->judged];
        } else if (now->has_peak && next_cell(detector) - now->peak >= detector->reach) {
            check_peak(detector);
        }
    }
}

/* The signal has a mean of its own, and taking that out would harm the subcarrier that the offset
 * has moved to 0 Hz. So the mean counts only once it is too large for that. */
static mimosm_complex dc_of(mimosm_burst_detector *detector, size_t r,
                            const mimosm_complex *samples)
{
    const mimosm_burst_format *format = detector->format;
    const float length = (float)detector->now.length, averaged = detector->now.averaged;
    mimosm_complex *dc = &detector->now.dc[r];
    float energy;
    const mimosm_complex mean =
        detector->acquisition.sum(samples, detector->now.length, &energy) / length;
    const float chance = fmaxf(energy / length - crealf(mean * conjf(mean)), 0) *
                         (float)((double)format->period / format->bins) / length;
    /* A jump, as after a change of the gain, starts the average anew. */
    const bool jumped = crealf((mean - *dc) * conjf(mean - *dc)) > dc_jump * chance;
    *dc = jumped ? mean : *dc + (mean - *dc) / averaged;
    return crealf(*dc * conjf(*dc)) > dc_significant * chance / averaged ? *dc : 0;
}

static void write_burst(mimosm_burst_detector *detector, mimosm_complex *const *out, size_t first)
{
    mimosm_burst *burst = &detector->now.burst;
    const size_t length = detector->now.length;
    detector->now.averaged = fminf(
        detector->now.averaged * ((float)detector->now.written / (float)length) + 1, DC_BURSTS);
    detector->now.written = length;
    size_t size = 0;
    while (size + 1 < SPUR_SIZES && spur_length(detector, size + 1) <= length)
        size++;
    for (size_t r = 0; r < detector->line.antennas; r++) {
        const mimosm_complex *samples = mimosm_line_at(&detector->line, r, burst->first);
        detector->acquisition.condition(samples, out[r] + first, length,
                                        dc_of(detector, r, samples),
                                        (float)(1 / sqrt(burst->power)), INFINITY);
        mimosm_remove_spurs(&detector->spurs[size], out[r] + first, length);
    }
    burst->frequency_offset =
        mimosm_refine_offset(&detector->acquisition, (const mimosm_complex *const *)out, first,
                             burst->frequency_offset, detector->now.whitened);
    for (size_t r = 0; r < detector->line.antennas; r++)
        detector->acquisition.rotate(out[r] + first, out[r] + first, length, 0,
                                     mimosm_phase_step(-burst->frequency_offset));
}

bool mimosm_burst_detector_pull(mimosm_burst_detector *detector, mimosm_complex *const *out,
                                size_t first, mimosm_burst *burst)
{
    const mimosm_burst_format *format = detector->format;
    progress *now = &detector->now;
    for (;;) {
        judge_cells(detector);
        const int64_t end = now->burst.first + (int64_t)now->length;
        const int64_t cells =
            (detector->line.end - (int64_t)format->period - now->measured * MIMOSM_CELL) /
            MIMOSM_CELL;
        if (now->has_burst && now->finished &&
            end > now->stream_end + (int64_t)(format->window + format->lead)) {
            now->has_burst = false;
        } else if (now->has_burst && end <= detector->line.end) {
            write_burst(detector, out, first);
            now->has_burst = false;
            *burst = now->burst;
            return true;
        } else if (!now->has_burst && cells > 0) {
            now->ready = cells < MIMOSM_CELL_RUN ? (size_t)cells : MIMOSM_CELL_RUN;
            now->judged = 0;
            detector->measure(&detector->repetition, &detector->line, now->measured * MIMOSM_CELL,
                              now->ready);
            if (detector->whiten)
                mimosm_search_whitened(&detector->whitened, &detector->line, now->measured,
                                       now->ready, &detector->repetition);
            now->measured += (int64_t)now->ready;
        } else if (!now->finished ||
                   detector->line.end >
                       now->stream_end + (int64_t)(2 * detector->training + 2 * detector->margin) ||
                   !mimosm_burst_detector_push(detector, NULL, 0, format->period)) {
            return false;
        }
    }
}

bool mimosm_burst_detector_extend(mimosm_burst_detector *detector, size_t length)
{
    progress *now = &detector->now;
    if (!now->written || length < now->written || length > detector->format->values.max_length)
        return false;
    now->length = length;
    now->has_burst = true;
    return true;
}

void mimosm_burst_detector_status(mimosm_burst_detector *detector, mimosm_link_status *status)
{
    mimosm_link_probe_report(&detector->probe, status);
}

/* The search begins a period early, as if silence had come before. A window with only the stream's
 * first cells would otherwise score as high as a whole one. */
void mimosm_burst_detector_reset(mimosm_burst_detector *detector)
{
    const size_t early = (detector->format->period + MIMOSM_CELL - 1) / MIMOSM_CELL;
    detector->now = (progress){.measured = -(int64_t)early};
    mimosm_repetition_reset(&detector->repetition);
    mimosm_repetition_reset(&detector->whitened.repetition);
    mimosm_link_probe_reset(&detector->probe);
    mimosm_line_reset(&detector->line,
                      detector->margin + (detector->repetition.lag + early) * MIMOSM_CELL);
}

void mimosm_burst_detector_destroy(mimosm_burst_detector *detector)
{
    if (detector) {
        mimosm_acquisition_free(&detector->acquisition);
        for (size_t i = 0; i < SPUR_SIZES; i++)
            mimosm_spurs_free(&detector->spurs[i]);
    }
    mimosm_object_destroy(detector);
}
