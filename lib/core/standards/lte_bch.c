/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/pool.h"
#include "frame/gold.h"

#include <gnuradio/mimosm/core/convolutional.h>
#include <gnuradio/mimosm/core/lte_bch.h>

enum {
    PAYLOAD = 24,
    CRC = 16,
    BLOCK = PAYLOAD + CRC,
    OUTPUTS = 3,
    CODED = OUTPUTS * BLOCK,
    SENT = MIMOSM_LTE_BCH_BITS,
    QUARTERS = 4, /* frames that share a MIB */
    COLUMNS = 32, /* of the interleaver */
};

struct mimosm_lte_bch {
    mimosm_pool pool;
    mimosm_convolutional *code;
    uint8_t order[CODED]; /* the encoder's output in each place on the air */
    uint8_t scrambling[QUARTERS][SENT];
};

/* The columns are read in bit-reversed order, the odd ones first. Dummies fill the first row. */
static void fill_order(uint8_t *order)
{
    for (int output = 0; output < OUTPUTS; output++) {
        for (int i = 0; i < COLUMNS; i++) {
            int column = 1;
            for (int bit = 0; 1 << bit < COLUMNS; bit++)
                column ^= (i >> bit & 1) * (COLUMNS / 2 >> bit);
            for (int bit = column + BLOCK - 2 * COLUMNS; bit < BLOCK; bit += COLUMNS)
                if (bit >= 0)
                    *order++ = (uint8_t)(OUTPUTS * bit + output);
        }
    }
}

mimosm_lte_bch *mimosm_lte_bch_create(int cell, mimosm_error *error)
{
    if (!mimosm_check_int(error, "cell", cell, 0, MIMOSM_LTE_CELLS - 1))
        return NULL;
    mimosm_lte_bch *bch = mimosm_object_create(sizeof *bch, error);
    const mimosm_convolutional_config code = {
        .generators = {0133, 0171, 0165}, .max_bits = BLOCK, .tail_biting = true};
    if (bch)
        bch->code = mimosm_convolutional_create(&code, error);
    if (!bch || !bch->code) {
        mimosm_lte_bch_destroy(bch);
        return NULL;
    }
    fill_order(bch->order);
    gold sequence = gold_start((uint32_t)cell, 0);
    for (int i = 0; i < QUARTERS * SENT; i++)
        bch->scrambling[i / SENT][i % SENT] = (uint8_t)gold_bit(&sequence);
    return bch;
}

/* The payload, followed by its CRC under the mask that tells the ports. */
static uint64_t with_crc(uint32_t payload, int ports)
{
    const uint32_t polynomial = 0x11021, mask = ports == 1 ? 0 : ports == 2 ? 0xFFFF : 0x5555;
    uint64_t rest = (uint64_t)payload << CRC;
    for (int bit = PAYLOAD; bit-- > 0;)
        rest ^= (rest >> (CRC + bit) & 1) * polynomial << bit;
    return (uint64_t)payload << CRC | (rest ^ mask);
}

void mimosm_lte_bch_encode(const mimosm_lte_bch *bch, const mimosm_lte_mib *mib, uint8_t *bits)
{
    const uint64_t word = with_crc(mib->payload & ((1U << PAYLOAD) - 1), mib->ports);
    const uint8_t *scrambling = bch->scrambling[(unsigned)mib->frame_number % QUARTERS];
    uint8_t block[BLOCK], coded[CODED];
    for (int i = 0; i < BLOCK; i++)
        block[i] = word >> (BLOCK - 1 - i) & 1;
    mimosm_convolutional_encode(bch->code, block, BLOCK, coded);
    for (int i = 0; i < SENT; i++)
        bits[i] = coded[bch->order[i % CODED]] ^ scrambling[i];
}

/* TS 36.331, MasterInformationBlock. Newer cells use some of the last ten bits. */
static bool parse(uint32_t payload, int ports, int quarter, mimosm_lte_mib *mib)
{
    static const int blocks[] = {6, 15, 25, 50, 75, 100};
    static const double resources[] = {1.0 / 6, 0.5, 1, 2};
    const uint32_t bandwidth = payload >> 21;
    if (bandwidth >= sizeof blocks / sizeof *blocks)
        return false;
    *mib = (mimosm_lte_mib){.payload = payload,
                            .ports = ports,
                            .frame_number = QUARTERS * (int)(payload >> 10 & 0xFF) + quarter,
                            .resource_blocks = blocks[bandwidth],
                            .phich_extended = payload >> 20 & 1,
                            .phich_resource = resources[payload >> 18 & 3]};
    return true;
}

bool mimosm_lte_bch_decode(mimosm_lte_bch *bch, const float *soft, int ports, mimosm_lte_mib *mib)
{
    for (int quarter = 0; quarter < QUARTERS; quarter++) {
        float sums[CODED] = {0};
        for (int first = 0; first < SENT; first += CODED)
            for (int i = 0; i < CODED; i++)
                sums[bch->order[i]] +=
                    soft[first + i] * (float)(1 - 2 * bch->scrambling[quarter][first + i]);
        int8_t levels[CODED];
        mimosm_convolutional_quantise(bch->code, sums, CODED, levels);
        /* Erased bits would decode as zeros, which are a valid MIB for one port. */
        int present = 0;
        for (int i = 0; i < CODED; i++)
            present += levels[i] != 0;
        if (present < CODED / 2)
            continue;
        uint8_t block[BLOCK];
        mimosm_convolutional_decode(bch->code, levels, BLOCK, block);
        uint64_t word = 0;
        for (int i = 0; i < BLOCK; i++)
            word = word << 1 | block[i];
        const uint32_t payload = (uint32_t)(word >> CRC);
        if (word == with_crc(payload, ports) && parse(payload, ports, quarter, mib))
            return true;
    }
    return false;
}

void mimosm_lte_bch_destroy(mimosm_lte_bch *bch)
{
    if (bch)
        mimosm_convolutional_destroy(bch->code);
    mimosm_object_destroy(bch);
}
