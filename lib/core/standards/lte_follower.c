/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_follower.h"

#include <string.h>

enum { LAST_SYMBOL = 11 };                                   /* that holds pilots */
static const double least_noise = 1e-5, least_signal = 1e-3; /* as shares of the pilots' power */

lte_follower *mimosm_lte_follower_create(const lte_front *front,
                                         const mimosm_lte_mib_receiver_config *config,
                                         const lte_sync *sync, mimosm_lte_cell *record,
                                         mimosm_error *error)
{
    lte_follower *f = mimosm_object_create(sizeof *f, error);
    if (!f)
        return NULL;
    *f = (lte_follower){f->pool, front, config, record, .sync = *sync};
    const size_t size = sizeof(mimosm_complex), entries = front->n_rx * LTE_TONES * LTE_MAX_PORTS;
    for (size_t a = 0; a < front->n_rx; a++) {
        f->grid.at[a] = mimosm_pool_alloc(&f->pool, LTE_ELEMENTS, size);
        f->scratch.at[a] = mimosm_pool_alloc(&f->pool, LTE_ELEMENTS, size);
    }
    f->channel = mimosm_pool_alloc(&f->pool, entries, size);
    f->waiting_channel = mimosm_pool_alloc(&f->pool, entries, size);
    const mimosm_preset_options options = {
        .pilot_power = 1, .symbol_time = 1, .span = 1, .null_dc = true};
    f->pilots = mimosm_pilot_grid_lte(LTE_MAX_PORTS, LTE_TONES / 12, sync->cell, &options, error);
    f->bch = mimosm_lte_bch_create(sync->cell, error);
    if (!f->pilots || !f->bch || !mimosm_pool_ok(&f->pool, error)) {
        mimosm_lte_follower_destroy(f);
        return NULL;
    }
    mimosm_lte_tracking_init(&f->tracking, f->pilots, front->n_rx);
    return f;
}

void mimosm_lte_follower_destroy(lte_follower *follower)
{
    if (follower) {
        mimosm_lte_pbch_destroy(follower->pbch);
        mimosm_lte_bch_destroy(follower->bch);
        mimosm_pilot_grid_destroy(follower->pilots);
    }
    mimosm_object_destroy(follower);
}

void mimosm_lte_follower_restart(lte_follower *follower, const lte_sync *sync)
{
    follower->sync = *sync;
    follower->locked = false;
    follower->unheard = 0;
    mimosm_lte_tracking_restart(&follower->tracking);
}

static double place_of(const lte_follower *f, const lte_span *span, int symbol)
{
    return f->sync.start - (double)span->first + lte_symbol_start(symbol) * (1 + f->sync.clock);
}

static void demodulate(const lte_follower *f, const lte_span *span)
{
    for (size_t a = 0; a < f->front->n_rx; a++)
        for (int symbol = 0; symbol < LTE_SYMBOLS; symbol++)
            mimosm_lte_demodulate(f->front, span->samples.at[a], place_of(f, span, symbol),
                                  f->sync.offset, f->grid.at[a] + (size_t)symbol * LTE_TONES);
}

/* 0 while it is not known. */
static int known_ports(const lte_follower *f)
{
    return f->locked && f->record->mibs && f->undecoded < LTE_DOUBT_FRAMES
               ? f->record->last.mib.ports
               : 0;
}

static size_t sounded_ports(const lte_follower *f)
{
    return f->record->mibs && f->record->last.mib.ports == 1 ? 1 : 2;
}

/* The second slot has pilots on the tones of the first, so their difference is noise. */
static bool measure_noise(lte_follower *f, mimosm_error *error)
{
    enum { PAIRS = LTE_PORT_PILOTS / 2 };
    const size_t n_rx = f->front->n_rx, ports = sounded_ports(f);
    mimosm_lte_sound(&f->tracking, &f->grid, ports, &f->scratch);
    double powers[LTE_MAX_RX], snr = 0;
    for (size_t a = 0; a < n_rx; a++) {
        mimosm_complex *row = f->scratch.at[a];
        float energy;
        f->front->sum(row, ports * LTE_PORT_PILOTS, &energy);
        powers[a] = energy / (double)(ports * LTE_PORT_PILOTS);
        for (size_t i = 0; i < ports * PAIRS; i++) {
            const mimosm_complex *first = row + i / PAIRS * LTE_PORT_PILOTS + i % PAIRS;
            row[i] = (first[0] - first[PAIRS]) * (float)M_SQRT1_2;
        }
    }
    double complex covariance[LTE_MAX_RX * LTE_MAX_RX];
    mimosm_lte_covariance(f->front, &f->scratch, ports * PAIRS, covariance);
    f->power = 0;
    for (size_t a = 0; a < n_rx; a++) {
        covariance[a * (n_rx + 1)] += least_noise * powers[a];
        const double noise = creal(covariance[a * (n_rx + 1)]);
        const double signal = fmax(powers[a] - noise, least_signal * powers[a]);
        f->power += signal;
        snr += noise > 0 ? signal / noise / (double)n_rx : 0;
    }
    f->snr_db = 10 * log10(fmax(snr, least_signal));
    return mimosm_lte_whitening_init(&f->whitening, n_rx, covariance, f->config->whiten, error);
}

static bool receive(lte_follower *f, const lte_span *span, mimosm_error *error)
{
    demodulate(f, span);
    if (!measure_noise(f, error))
        return false;
    mimosm_lte_apply(f->front, f->whitening.whitener, &f->grid, LTE_ELEMENTS);
    return true;
}

/* Both are of one cell whose frame numbers count up. Newer cells change the last ten bits. */
static bool agree(const mimosm_lte_report *earlier, const mimosm_lte_report *later)
{
    const mimosm_lte_mib *a = &earlier->mib, *b = &later->mib;
    const int64_t frames =
        llround((later->start - earlier->start) / (LTE_FRAME * (1 + 1e-6 * later->clock_ppm)));
    return a->ports == b->ports && a->resource_blocks == b->resource_blocks &&
           a->phich_extended == b->phich_extended && a->phich_resource == b->phich_resource &&
           frames > 0 && (a->frame_number + frames) % MIMOSM_LTE_FRAME_NUMBERS == b->frame_number;
}

static void publish(const lte_follower *f, const mimosm_lte_report *report,
                    const mimosm_complex *channel)
{
    f->record->last = *report;
    f->record->mibs++;
    if (f->config->listener)
        f->config->listener(f->config->context, report, channel);
}

static void find_channel(const lte_follower *f, mimosm_complex *channel)
{
    const size_t ports = (size_t)f->mib.ports;
    mimosm_lte_pbch_channel(f->pbch, f->mib.ports, &f->scratch);
    mimosm_lte_apply(f->front, f->whitening.root, &f->scratch, LTE_TONES * ports);
    for (size_t k = 0; k < LTE_TONES; k++)
        for (size_t a = 0; a < f->front->n_rx; a++, channel += ports)
            memcpy(channel, f->scratch.at[a] + k * ports, ports * sizeof *channel);
}

/* A CRC of 16 bits passes by chance now and then, so a MIB counts only if it agrees with the last
 * one that counted, or with the next one. */
static void report(lte_follower *f)
{
    const lte_sync *sync = &f->sync;
    const mimosm_lte_report now = {
        sync->cell,        sync->tdd, f->mib, sync->start, sync->offset * MIMOSM_LTE_SAMP_RATE,
        1e6 * sync->clock, f->snr_db};
    const bool continues = f->record->mibs && agree(&f->record->last, &now);
    const bool confirms = !continues && f->waits && agree(&f->waiting, &now);
    f->waits = !continues && !confirms;
    find_channel(f, f->waits ? f->waiting_channel : f->channel);
    if (confirms)
        publish(f, &f->waiting, f->waiting_channel);
    if (f->waits)
        f->waiting = now;
    else
        publish(f, &now, f->channel);
}

static bool decode(lte_follower *f, mimosm_error *error)
{
    static const int usual_first[] = {2, 1, 4};
    const int known = known_ports(f);
    mimosm_lte_pbch_begin(f->pbch);
    for (size_t i = 0; !f->decoded && i < (known ? 1 : 3); i++) {
        const int ports = known ? known : usual_first[i];
        float soft[MIMOSM_LTE_BCH_BITS];
        if (!mimosm_lte_pbch_detect(f->pbch, ports, soft, error))
            return false;
        f->decoded = mimosm_lte_bch_decode(f->bch, soft, ports, &f->mib);
    }
    if (f->decoded)
        report(f);
    return true;
}

bool mimosm_lte_follower_try(lte_follower *f, const lte_span *span, mimosm_error *error)
{
    if (!receive(f, span, error))
        return false;
    if (!f->heard) {
        mimosm_lte_sound(&f->tracking, &f->grid, sounded_ports(f), &f->scratch);
        f->heard = mimosm_lte_tracking_update(&f->tracking, &f->scratch, sounded_ports(f),
                                              !f->locked, &f->sync);
        if (f->heard && !receive(f, span, error))
            return false;
    }
    if (f->heard && !f->pbch) {
        f->pbch = mimosm_lte_pbch_create(f->front, f->pilots, &f->grid, f->config->detector,
                                         f->config->whiten, error);
        if (!f->pbch)
            return false;
    }
    return !f->pbch || decode(f, error);
}

void mimosm_lte_follower_subtract(lte_follower *f, const lte_span *span)
{
    uint8_t bits[MIMOSM_LTE_BCH_BITS];
    mimosm_lte_bch_encode(f->bch, &f->mib, bits);
    mimosm_lte_pbch_rebuild(f->pbch, f->mib.ports, bits, &f->scratch);
    mimosm_lte_apply(f->front, f->whitening.root, &f->scratch, LTE_ELEMENTS);
    for (size_t a = 0; a < f->front->n_rx; a++)
        for (int symbol = 0; symbol <= LAST_SYMBOL; symbol++)
            mimosm_lte_subtract(f->front, span->samples.at[a], place_of(f, span, symbol),
                                f->sync.offset, f->scratch.at[a] + (size_t)symbol * LTE_TONES);
}

void mimosm_lte_follower_advance(lte_follower *f)
{
    f->record->frames++;
    f->locked |= f->decoded;
    f->unheard = f->heard || f->decoded ? 0 : f->unheard + 1;
    f->undecoded = f->decoded ? 0 : f->undecoded + 1;
    f->heard = f->decoded = false;
    mimosm_lte_tracking_advance(&f->tracking, &f->sync);
}
