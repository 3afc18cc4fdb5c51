/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sizes of the levels, and their codes.
 *
 * A level with the information I gets the rate I − c·√(I·(1 − I)), with the one c that gives the
 * wanted total: a short code falls below I in proportion to the spread of its bits' information.
 * All of that is in integers, so that every processor finds the same sizes. */
#include "base/check.h"
#include "base/divisor.h"
#include "base/tables.h"
#include "coding/multilevel_private.h"
#include "frame/gold.h"

enum {
    UNIT = 1 << 12,                   /* of information, rates and c */
    HIGHEST_RATE = 948 * UNIT / 1024, /* that NR uses */
    FEWEST_BITS = 12, /* of a level that has any; a shorter code's verdict means little */
    SCRAMBLING_START = 0x4d4c43,
};

/* Codes of about a thousand bits work this far above the limit, so the levels are measured there.
 */
static const double design_margin_db = 1.5;
static const double highest_design_snr_db = 60;

static bool check_block(const mimosm_codebook *codebook, int uses, mimosm_error *error)
{
    if (!mimosm_check_given(error, "codebook", codebook))
        return false;
    if (codebook->bits > MIMOSM_MAX_TABLE_BITS)
        return mimosm_fail(error,
                           "codebook \"%.40s\" has %u bits, but multilevel decoding sums over all "
                           "labels, of at most %d bits; "
                           "iterative_receiver takes more",
                           codebook->name, codebook->bits, MIMOSM_MAX_TABLE_BITS);
    const int slots = (int)codebook->slots;
    return mimosm_check_int(error, "uses", uses, (int64_t)MIMOSM_MULTILEVEL_MIN_CODEWORDS * slots,
                            (int64_t)MIMOSM_MULTILEVEL_MAX_CODEWORDS * slots) &&
           (uses % slots == 0 ||
            mimosm_fail(error, "uses must be whole codewords of %d slots, such as %d or %d, not %d",
                        slots, uses / slots * slots, (uses / slots + 1) * slots, uses));
}

/* Of a level. Every smaller size has a code too. */
static int most_bits(int codewords)
{
    mimosm_ldpc_config next = {.k = codewords / 2, .e = codewords, .qm = 1};
    while (next.k <= codewords * HIGHEST_RATE / UNIT && mimosm_ldpc_fit(&next) == next.k)
        next.k++;
    return next.k - 1;
}

typedef struct {
    mimosm_information information;
    size_t levels;
    int codewords, most_bits;
} level_design;

/* Fills the sizes for one c, and returns their sum. */
static int sizes_for(const level_design *design, int64_t c, int *sizes)
{
    int total = 0;
    for (size_t level = 0; level < design->levels; level++) {
        const int64_t known = llround(design->information.levels[level] * (UNIT - 2)) + 1;
        const int64_t spread = llround(sqrt((double)(known * (UNIT - known))));
        const int64_t size = (known * UNIT - c * spread) * design->codewords / UNIT / UNIT;
        sizes[level] = size < FEWEST_BITS         ? 0
                       : size > design->most_bits ? design->most_bits
                                                  : (int)size;
        total += sizes[level];
    }
    return total;
}

static void share_bits(const level_design *design, int k, int *sizes)
{
    int64_t enough = -(int64_t)UNIT * UNIT, too_much = -enough;
    while (too_much - enough > 1) {
        const int64_t c = enough + (too_much - enough) / 2;
        *(sizes_for(design, c, sizes) >= k ? &enough : &too_much) = c;
    }
    /* What is left over comes off the levels in turn, and none gets too few unless all do. */
    int surplus = sizes_for(design, enough, sizes) - k;
    for (int least = FEWEST_BITS; surplus > 0;) {
        const int before = surplus;
        for (size_t level = 0; level < design->levels && surplus > 0; level++)
            if (sizes[level] > least) {
                sizes[level]--;
                surplus--;
            }
        least -= surplus == before;
    }
}

mimosm_multilevel_code *mimosm_multilevel_code_create(const mimosm_multilevel_config *config,
                                                      mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !check_block(config->link.codebook, config->uses, error) ||
        !mimosm_check_real(error, "rate", config->rate, 0.05, 0.9))
        return NULL;
    const mimosm_codebook *codebook = config->link.codebook;
    const int codewords = config->uses / (int)codebook->slots, levels = (int)codebook->bits;
    const int k = (int)lround(config->rate * (codewords * levels));
    level_design design = {
        .levels = codebook->bits, .codewords = codewords, .most_bits = most_bits(codewords)};
    if (k > levels * design.most_bits) {
        mimosm_fail(error,
                    "rate must be at most %.3f with %d uses, not %g; longer blocks reach 0.9",
                    floor(1e3 * design.most_bits / codewords) / 1e3, config->uses, config->rate);
        return NULL;
    }
    double limit_db;
    if (!mimosm_snr_limit(&config->link, config->rate, false, &limit_db, error) ||
        !mimosm_label_information(&config->link,
                                  fmin(limit_db + design_margin_db, highest_design_snr_db),
                                  &design.information, error))
        return NULL;
    int sizes[MIMOSM_MAX_TABLE_BITS];
    share_bits(&design, k, sizes);
    return mimosm_multilevel_code_from_sizes(codebook, config->uses, sizes, error);
}

/* Steps by the golden section spread any run of codewords evenly over a code, and so a fade. */
static void plan_order(mimosm_multilevel_code *code)
{
    const size_t n = code->codewords;
    size_t step = n * 382 / 1000;
    while (mimosm_common_divisor(step, n) != 1)
        step++;
    gold sequence = gold_start(SCRAMBLING_START, 0);
    for (size_t i = 0; i < n; i++) {
        code->places[i] = (uint32_t)(i * step % n);
        for (size_t level = 0; level < code->levels; level++)
            code->scrambling[i] |= (uint32_t)gold_bit(&sequence) << level;
    }
}

static bool build(mimosm_multilevel_code *code, const int *sizes, mimosm_error *error)
{
    const int codewords = (int)code->codewords, most = most_bits(codewords);
    for (size_t level = 0; level < code->levels; level++) {
        if (!mimosm_check_int(error, "sizes", sizes[level], 0, most))
            return false;
        code->values.sizes[level] = sizes[level];
        code->values.k += sizes[level];
        if (!sizes[level])
            continue;
        code->codes[level] = mimosm_ldpc_code_create(
            &(mimosm_ldpc_config){.k = sizes[level], .e = codewords, .qm = 1}, error);
        if (!code->codes[level])
            return false;
    }
    code->places =
        mimosm_pool_alloc(&code->pool, mimosm_padded(code->codewords), sizeof *code->places);
    code->scrambling =
        mimosm_pool_alloc(&code->pool, mimosm_padded(code->codewords), sizeof *code->scrambling);
    if (!mimosm_pool_ok(&code->pool, error))
        return false;
    plan_order(code);
    return code->values.k || mimosm_fail(error, "sizes must not all be 0");
}

mimosm_multilevel_code *mimosm_multilevel_code_from_sizes(const mimosm_codebook *codebook, int uses,
                                                          const int *sizes, mimosm_error *error)
{
    if (!check_block(codebook, uses, error) || !mimosm_check_given(error, "sizes", sizes))
        return NULL;
    mimosm_multilevel_code *code = mimosm_object_create(sizeof *code, error);
    if (!code)
        return NULL;
    code->levels = codebook->bits;
    code->codewords = (size_t)uses / codebook->slots;
    code->values = (mimosm_multilevel_values){
        .codebook = codebook, .uses = uses, .sent = (int)(code->levels * code->codewords)};
    if (build(code, sizes, error))
        return code;
    mimosm_multilevel_code_destroy(code);
    return NULL;
}

const mimosm_multilevel_values *mimosm_multilevel_code_values(const mimosm_multilevel_code *code)
{
    return &code->values;
}

void mimosm_multilevel_code_destroy(mimosm_multilevel_code *code)
{
    for (size_t level = 0; code && level < code->levels; level++)
        mimosm_ldpc_code_destroy(code->codes[level]);
    mimosm_object_destroy(code);
}
