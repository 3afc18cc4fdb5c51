/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_pbch.h"

#include "frame/pilot_grid_private.h"
#include "standards/lte_ports.h"

#include <gnuradio/mimosm/core/detector.h>
#include <gnuradio/mimosm/core/mapper.h>

#include <string.h>

enum {
    BITS = MIMOSM_LTE_BCH_BITS,
    USES = BITS / 2, /* elements */
    FIRST_SYMBOL = 7,
    FULL_SYMBOL = 9, /* it has data on all tones */
    MEMORY = 16,     /* frames over which each tone's power is averaged */
};
static const float usual_ratio = 1.5F; /* over the median, that fading alone often gives a tone */

/* The ports that send together. Four of them take turns in two pairs. */
enum { SINGLE, PAIR, EVEN_PAIR, ODD_PAIR, SENDERS };
static const size_t senders[SENDERS][2] = {{0, 0}, {0, 1}, {0, 2}, {1, 3}};

static size_t sender_of(int ports, size_t use)
{
    return ports == 1 ? SINGLE : ports == 2 ? PAIR : EVEN_PAIR + use / 2 % 2;
}

/* Our QPSK has the bit of the imaginary part first. */
static size_t label_bit(size_t bit) { return bit ^ 1; }

/* LTE's diversity sends x0 and x1 as Alamouti's code sends x0 and −x1*. So one bit of the four has
 * the other sign. */
static bool is_inverted(int ports, size_t bit) { return ports > 1 && bit % 4 == 2; }

/* QPSK from one antenna, or Alamouti's code from two. */
typedef struct {
    mimosm_codebook *codebook;
    mimosm_detector *detector;
    mimosm_mapper *mapper;
} scheme;

struct lte_pbch {
    mimosm_pool pool;
    const lte_front *front;
    const mimosm_pilot_grid *pilots;
    const lte_rows *grid;
    mimosm_lte_detector method;
    bool weigh;
    uint32_t elements[USES];
    scheme schemes[2];
    lte_port ports[LTE_MAX_PORTS];
    int estimated; /* the ports whose channel is that of the grid */
    lte_link robust[SENDERS];
    lte_rows scratch;
    mimosm_complex *csi; /* [use][n_rx][n_tx] */
    float tone_powers[LTE_TONES], weights[LTE_TONES];
    int averaged;
};

static bool make_scheme(scheme *s, const char *name, mimosm_detection_method method, size_t n_rx,
                        mimosm_error *error)
{
    s->codebook = mimosm_codebook_create(name, error);
    if (!s->codebook)
        return false;
    const mimosm_detector_config config = {
        s->codebook, (int)n_rx, 1, 1, method, MIMOSM_OUTPUT_SOFT_BITS, 1, INFINITY};
    s->detector = mimosm_detector_create(&config, error);
    s->mapper = mimosm_mapper_create(s->codebook, error);
    return s->detector && s->mapper;
}

lte_pbch *mimosm_lte_pbch_create(const lte_front *front, const mimosm_pilot_grid *pilots,
                                 const lte_rows *grid, mimosm_lte_detector method, bool weigh,
                                 mimosm_error *error)
{
    lte_pbch *pbch = mimosm_object_create(sizeof *pbch, error);
    if (!pbch)
        return NULL;
    *pbch = (lte_pbch){pbch->pool, front, pilots, grid, method, .weigh = weigh};
    /* The data leaves out the pilots of four ports, however many there are. */
    for (uint32_t element = FIRST_SYMBOL * LTE_TONES, use = 0; use < USES; element++)
        if (pilots->values.config.data_mask[element])
            pbch->elements[use++] = element;
    for (size_t a = 0; a < front->n_rx; a++)
        pbch->scratch.at[a] = mimosm_pool_alloc(&pbch->pool, LTE_ELEMENTS, sizeof(mimosm_complex));
    pbch->csi = mimosm_pool_alloc(&pbch->pool, USES * front->n_rx * 2, sizeof *pbch->csi);
    if (mimosm_pool_ok(&pbch->pool, error) &&
        make_scheme(&pbch->schemes[0], "smx-1tx-qpsk", MIMOSM_DETECT_ML, front->n_rx, error) &&
        make_scheme(&pbch->schemes[1], "alamouti-qpsk", MIMOSM_DETECT_COMBINE, front->n_rx, error))
        return pbch;
    mimosm_lte_pbch_destroy(pbch);
    return NULL;
}

void mimosm_lte_pbch_destroy(lte_pbch *pbch)
{
    if (!pbch)
        return;
    for (size_t i = 0; i < LTE_MAX_PORTS; i++)
        mimosm_lte_link_free(&pbch->ports[i].link);
    for (size_t i = 0; i < SENDERS; i++)
        mimosm_lte_link_free(&pbch->robust[i]);
    for (scheme *s = pbch->schemes; s < pbch->schemes + 2; s++) {
        mimosm_detector_destroy(s->detector);
        mimosm_mapper_destroy(s->mapper);
        mimosm_codebook_destroy(s->codebook);
    }
    mimosm_object_destroy(pbch);
}

/* Where decoding is in doubt, most of a tone's power is noise. So a tone that is louder than
 * usual counts less by that ratio, and once more because its channel estimate is as bad. */
static void weigh_tones(lte_pbch *pbch)
{
    float powers[LTE_TONES] = {0};
    for (size_t a = 0; a < pbch->front->n_rx; a++)
        for (size_t symbol = 0; symbol < LTE_SYMBOLS; symbol++)
            for (size_t k = 0; k < LTE_TONES; k++)
                powers[k] += lte_power(pbch->grid->at[a][symbol * LTE_TONES + k]);
    float total = 0;
    for (size_t k = 0; k < LTE_TONES; k++)
        total += powers[k];
    if (!(total > 0 && isfinite(total)))
        return;
    pbch->averaged += pbch->averaged < MEMORY;
    for (size_t k = 0; k < LTE_TONES; k++)
        pbch->tone_powers[k] += (powers[k] / total - pbch->tone_powers[k]) / (float)pbch->averaged;
    const float usual = usual_ratio * mimosm_lte_quantile(pbch->tone_powers, LTE_TONES, 0.5);
    for (size_t k = 0; k < LTE_TONES; k++) {
        const float ratio = pbch->tone_powers[k] > usual ? usual / pbch->tone_powers[k] : 1;
        pbch->weights[k] = ratio * ratio;
    }
}

void mimosm_lte_pbch_begin(lte_pbch *pbch)
{
    pbch->estimated = 0;
    if (pbch->weigh)
        weigh_tones(pbch);
}

/* The elements of one sender, or with SENDERS those of all. */
static void fill_mask(const lte_pbch *pbch, int ports, size_t sender, uint8_t *mask)
{
    memset(mask, 0, LTE_ELEMENTS);
    for (size_t use = 0; use < USES; use++)
        mask[pbch->elements[use]] = sender == SENDERS || sender == sender_of(ports, use);
}

static bool estimate(lte_pbch *pbch, int ports, mimosm_error *error)
{
    for (; pbch->estimated < ports; pbch->estimated++) {
        lte_port *port = &pbch->ports[pbch->estimated];
        if (!port->link.estimator) {
            uint8_t mask[LTE_ELEMENTS];
            fill_mask(pbch, ports, SENDERS, mask);
            mimosm_lte_link_free(&port->link);
            if (!mimosm_lte_port_init(port, &pbch->pool, pbch->pilots, (size_t)pbch->estimated,
                                      mask, pbch->front->n_rx,
                                      pbch->method == MIMOSM_LTE_LEAST_SQUARES, error))
                return false;
        }
        mimosm_lte_port_estimate(port, pbch->front, pbch->grid, &pbch->scratch);
    }
    return true;
}

/* Of a use's first or second transmit antenna, to all receive antennas. */
static const mimosm_complex *channel_of(const lte_pbch *pbch, int ports, size_t use, size_t antenna)
{
    return pbch->ports[senders[sender_of(ports, use)][antenna]].csi +
           pbch->elements[use] * pbch->front->n_rx;
}

static void detect_coherently(lte_pbch *pbch, int ports, float *soft)
{
    const size_t n_rx = pbch->front->n_rx, n_tx = ports > 1 ? 2 : 1;
    for (size_t use = 0; use < USES; use++) {
        for (size_t a = 0; a < n_rx; a++) {
            pbch->scratch.at[a][use] = pbch->grid->at[a][pbch->elements[use]];
            for (size_t t = 0; t < n_tx; t++)
                pbch->csi[(use * n_rx + a) * n_tx + t] = channel_of(pbch, ports, use, t)[a];
        }
    }
    mimosm_detector_process(pbch->schemes[n_tx - 1].detector, lte_read(&pbch->scratch), pbch->csi,
                            &(mimosm_detector_output){.soft_bits = soft}, USES / n_tx);
}

static bool detect_robustly(lte_pbch *pbch, int ports, size_t sender, float *soft,
                            mimosm_error *error)
{
    lte_link *link = &pbch->robust[sender];
    const size_t *numbers = senders[sender];
    if (!link->detector) {
        uint8_t mask[LTE_ELEMENTS];
        fill_mask(pbch, ports, sender, mask);
        mimosm_lte_link_free(link);
        if (!mimosm_lte_robust_init(link, pbch->pilots, numbers, mask,
                                    pbch->schemes[ports > 1].codebook, pbch->front->n_rx, error))
            return false;
    }
    const double power = (pbch->ports[numbers[0]].power + pbch->ports[numbers[1]].power) / 2;
    mimosm_lte_scale(pbch->front, pbch->grid, power, &pbch->scratch);
    float own[BITS];
    mimosm_robust_detector_process(link->detector, lte_read(&pbch->scratch), own, NULL, 1, 0);
    for (size_t bit = 0, taken = 0; bit < BITS; bit++)
        if (sender_of(ports, bit / 2) == sender)
            soft[bit] = own[taken++];
    return true;
}

bool mimosm_lte_pbch_detect(lte_pbch *pbch, int ports, float *soft, mimosm_error *error)
{
    if (!estimate(pbch, ports, error))
        return false;
    float labels[BITS] = {0};
    if (pbch->method != MIMOSM_LTE_ROBUST)
        detect_coherently(pbch, ports, labels);
    else
        for (size_t sender = sender_of(ports, 0); sender <= sender_of(ports, 2); sender++)
            if (!detect_robustly(pbch, ports, sender, labels, error))
                return false;
    for (size_t bit = 0; bit < BITS; bit++) {
        /* The two elements of a codeword both carry each of its bits. */
        const size_t use = bit / 2, partner = ports > 1 ? use ^ 1 : use;
        soft[bit] = is_inverted(ports, bit) ? -labels[label_bit(bit)] : labels[label_bit(bit)];
        if (pbch->averaged)
            soft[bit] *= 2 / (1 / pbch->weights[pbch->elements[use] % LTE_TONES] +
                              1 / pbch->weights[pbch->elements[partner] % LTE_TONES]);
    }
    return true;
}

/* A cell may send its pilots louder than its data, so the data's gain is fitted. */
static void rebuild_data(lte_pbch *pbch, int ports, const uint8_t *bits, const lte_rows *replica)
{
    const size_t n_rx = pbch->front->n_rx, n_tx = ports > 1 ? 2 : 1;
    uint8_t labels[BITS];
    mimosm_complex sent[2][USES];
    for (size_t bit = 0; bit < BITS; bit++)
        labels[label_bit(bit)] = bits[bit] ^ is_inverted(ports, bit);
    mimosm_mapper_process(pbch->schemes[n_tx - 1].mapper, labels,
                          (mimosm_complex *[]){sent[0], sent[1]}, USES / n_tx);
    double match = 0, energy = 0;
    for (size_t a = 0; a < n_rx; a++) {
        for (size_t use = 0; use < USES; use++) {
            mimosm_complex *value = &replica->at[a][pbch->elements[use]];
            for (size_t t = 0; t < n_tx; t++)
                *value += channel_of(pbch, ports, use, t)[a] * sent[t][use];
            match += crealf(pbch->grid->at[a][pbch->elements[use]] * conjf(*value));
            energy += lte_power(*value);
        }
    }
    for (size_t a = 0; energy > 0 && a < n_rx; a++)
        for (size_t use = 0; use < USES; use++)
            replica->at[a][pbch->elements[use]] *= (float)(match / energy);
}

void mimosm_lte_pbch_rebuild(lte_pbch *pbch, int ports, const uint8_t *bits,
                             const lte_rows *replica)
{
    const size_t n_rx = pbch->front->n_rx;
    for (size_t a = 0; a < n_rx; a++)
        memset(replica->at[a], 0, LTE_ELEMENTS * sizeof(mimosm_complex));
    rebuild_data(pbch, ports, bits, replica);
    for (const lte_port *port = pbch->ports; port < pbch->ports + ports; port++) {
        const mimosm_pilot_grid *grid = port->link.grid;
        for (size_t p = 0; p < grid->values.n_pilots; p++) {
            const size_t element = grid->values.pilot_elements[p];
            for (size_t a = 0; a < n_rx; a++)
                replica->at[a][element] =
                    port->csi[element * n_rx + a] * (mimosm_complex)*mimosm_pilot_at(grid, element);
        }
    }
}

void mimosm_lte_pbch_channel(const lte_pbch *pbch, int ports, const lte_rows *channel)
{
    const size_t n_rx = pbch->front->n_rx, first = (size_t)FULL_SYMBOL * LTE_TONES;
    for (size_t a = 0; a < n_rx; a++)
        for (size_t i = 0; i < (size_t)ports * LTE_TONES; i++)
            channel->at[a][i] = pbch->ports[i % ports].csi[(first + i / ports) * n_rx + a];
}
