/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a codebook's name, and builds the classic families: SSK, SM, QSM, GSM, SMX, pairs and
 * the block codes. */
#include "base/check.h"
#include "modulation/codebook_private.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_WORDS = 2 + MIMOSM_MAX_ANTENNAS, MAX_PATTERN_BITS = 16 };

/* A name of the form family-<n_tx>tx-<word>-<word>… */
typedef struct {
    const char *const *words; /* those after the antenna count */
    unsigned n_words;
} name_tail;

/* The number that `word` starts with if `suffix` is the rest of it, or else −1. */
static int read_number(const char *word, const char *suffix)
{
    const size_t digits = strspn(word, "0123456789");
    if (digits < 1 || digits > 6 || strcmp(word + digits, suffix) != 0)
        return -1;
    return (int)strtol(word, NULL, 10);
}

static bool check_constellation(const char *name, mimosm_error *error)
{
    return mimosm_constellation_bits(name) ||
           mimosm_fail(error,
                       "codebook: \"%.20s\" is no constellation; use bpsk, qpsk, or a power of two "
                       "up to 1024 before psk or qam, as in 8psk and 16qam",
                       name);
}

static bool check_index_antennas(const mimosm_codebook *codebook, unsigned least,
                                 mimosm_error *error)
{
    const unsigned n_tx = codebook->n_tx;
    return (n_tx >= least && !(n_tx & (n_tx - 1))) ||
           mimosm_fail(error,
                       "codebook \"%.40s\": the antenna index carries whole bits, so the antenna "
                       "count must be a power of two from %u to %d; gsm and smx take any count",
                       codebook->name, least, MIMOSM_MAX_ANTENNAS);
}

static bool build_ssk(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    (void)tail;
    if (!check_index_antennas(codebook, 2, error))
        return false;
    mimosm_codebook_add_singles(codebook, "ON");
    return true;
}

static bool build_sm(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    if (!check_index_antennas(codebook, 1, error) || !check_constellation(tail.words[0], error))
        return false;
    mimosm_codebook_add_singles(codebook, tail.words[0]);
    return true;
}

static bool build_qsm(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    if (!check_index_antennas(codebook, 1, error) || !check_constellation(tail.words[0], error))
        return false;
    const mimosm_layout *layout =
        mimosm_codebook_layout(codebook, 1, tail.words, MIMOSM_SPLIT_AXES);
    if (layout && !layout->sets[0]->qam)
        return mimosm_fail(error,
                           "codebook \"%.40s\": a point on an axis would hide one antenna index; "
                           "use qpsk or a QAM",
                           codebook->name);
    for (unsigned p = 0; p < codebook->n_tx; p++)
        for (unsigned q = 0; q < codebook->n_tx; q++)
            mimosm_codebook_add(codebook, layout, (uint8_t[]){(uint8_t)p, (uint8_t)q});
    return true;
}

/* Adds the first `count` choices of antennas, in lexicographic order. */
static void add_subsets(mimosm_codebook *codebook, const mimosm_layout *layout, unsigned active,
                        uint32_t count)
{
    uint8_t antennas[MIMOSM_MAX_ANTENNAS];
    mimosm_first_subset(antennas, active);
    for (; count > 0; count--) {
        mimosm_codebook_add(codebook, layout, antennas);
        mimosm_next_subset(antennas, active, codebook->n_tx);
    }
}

static uint32_t power_of_two_within(uint32_t count) { return 1U << (31 - __builtin_clz(count)); }

/* Uses the first power of two of the antenna patterns. `tail` names one constellation for all
 * active antennas, or one for each. */
static bool add_patterns(mimosm_codebook *codebook, unsigned active, name_tail tail,
                         mimosm_error *error)
{
    if (tail.n_words != 1 && tail.n_words != active)
        return mimosm_fail(error, "codebook \"%.40s\" must name 1 or %u constellations, not %u",
                           codebook->name, active, tail.n_words);
    const char *sets[MIMOSM_MAX_ANTENNAS];
    for (unsigned k = 0; k < active; k++) {
        sets[k] = tail.words[tail.n_words == 1 ? 0 : k];
        if (!check_constellation(sets[k], error))
            return false;
    }

    uint8_t antennas[MIMOSM_MAX_ANTENNAS];
    uint32_t patterns = 1;
    mimosm_first_subset(antennas, active);
    while (mimosm_next_subset(antennas, active, codebook->n_tx))
        if (++patterns == 2U << MAX_PATTERN_BITS)
            return mimosm_fail(error,
                               "codebook \"%.40s\" has more than %d bits of antenna pattern; use "
                               "fewer antennas or fewer active ones",
                               codebook->name, MAX_PATTERN_BITS);

    add_subsets(codebook, mimosm_codebook_layout(codebook, active, sets, MIMOSM_OWN_ANTENNAS),
                active, power_of_two_within(patterns));
    return true;
}

/* Karim 2019, section 4.1. Its table for six antennas is not in lexicographic order. */
static bool build_pairs(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    const unsigned n_tx = codebook->n_tx;
    if (!mimosm_check_int(error, "the antenna count of a pairs codebook", n_tx, 2,
                          MIMOSM_MAX_ANTENNAS) ||
        !check_constellation(tail.words[0], error))
        return false;
    const mimosm_layout *layout =
        mimosm_codebook_layout(codebook, 1, tail.words, MIMOSM_BOTH_ANTENNAS);
    for (uint8_t pair = 0; n_tx == 6 && pair < 8; pair++)
        mimosm_codebook_add(codebook, layout, (uint8_t[]){4 + pair / 4, pair % 4});
    if (n_tx != 6)
        add_subsets(codebook, layout, 2, power_of_two_within(n_tx * (n_tx - 1) / 2));
    return true;
}

static bool build_gsm(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    const int active = read_number(tail.words[0], "");
    if (active < 1 || active > (int)codebook->n_tx)
        return mimosm_fail(error, "codebook \"%.40s\": the active antennas must be from 1 to %u",
                           codebook->name, codebook->n_tx);
    return add_patterns(codebook, (unsigned)active, (name_tail){tail.words + 1, 1}, error);
}

static bool build_smx(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    return add_patterns(codebook, codebook->n_tx, tail, error);
}

static bool build_ostbc(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    const bool half = strcmp(tail.words[0], "r12") == 0;
    if (codebook->n_tx < 3 || codebook->n_tx > 4 || !(half || strcmp(tail.words[0], "r34") == 0))
        return mimosm_fail(
            error,
            "codebook \"%.40s\" must have 3 or 4 antennas and the rate r12 or r34, as "
            "in ostbc-4tx-r34-qpsk; for two antennas use alamouti-qpsk",
            codebook->name);
    return check_constellation(tail.words[1], error) &&
           mimosm_codebook_set_code(codebook, half ? MIMOSM_RATE_HALF : MIMOSM_RATE_THREE_QUARTERS,
                                    tail.words[1], error);
}

static bool build_stbcsm(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    if (codebook->n_tx != 4 || mimosm_stbcsm_angle(tail.words[0]) == 0)
        return mimosm_fail(
            error,
            "codebook \"%.40s\" must be stbcsm-4tx- and then bpsk, qpsk, 4psk, 8psk or 16qam",
            codebook->name);
    return mimosm_codebook_set_code(codebook, MIMOSM_ALAMOUTI_ON_PAIRS, tail.words[0], error);
}

static bool build_alamouti(mimosm_codebook *codebook, name_tail tail, mimosm_error *error)
{
    if (tail.n_words != 1)
        return mimosm_fail(error, "codebook \"%.40s\" must have the form of alamouti-qpsk",
                           codebook->name);
    codebook->n_tx = 2;
    return check_constellation(tail.words[0], error) &&
           mimosm_codebook_set_code(codebook, MIMOSM_ALAMOUTI, tail.words[0], error);
}

static const struct {
    const char *name;
    const char *example;
    unsigned least_words, most_words; /* in the tail */
    bool (*build)(mimosm_codebook *, name_tail, mimosm_error *);
} families[] = {
    {"ssk", "ssk-8tx", 0, 0, build_ssk},
    {"sm", "sm-4tx-16qam", 1, 1, build_sm},
    {"qsm", "qsm-4tx-16qam", 1, 1, build_qsm},
    {"gsm", "gsm-4tx-2-qpsk", 2, 2, build_gsm},
    {"smx", "smx-2tx-qpsk", 1, MIMOSM_MAX_ANTENNAS, build_smx},
    {"ostbc", "ostbc-4tx-r34-qpsk", 2, 2, build_ostbc},
    {"pairs", "pairs-5tx-bpsk", 1, 1, build_pairs},
    {"stbcsm", "stbcsm-4tx-qpsk", 1, 1, build_stbcsm},
};

static bool build(mimosm_codebook *codebook, mimosm_error *error)
{
    char text[MIMOSM_MAX_NAME];
    memcpy(text, codebook->name, sizeof text);
    const char *words[MAX_WORDS] = {text};
    unsigned n_words = 1;
    for (char *dash = text; n_words < MAX_WORDS && (dash = strchr(dash, '-'));) {
        *dash++ = '\0';
        words[n_words++] = dash;
    }
    if (strcmp(words[0], "esm") == 0 || strcmp(words[0], "msm") == 0)
        return mimosm_build_esm(codebook, error);
    if (strcmp(words[0], "alamouti") == 0)
        return build_alamouti(codebook, (name_tail){words + 1, n_words - 1}, error);

    for (size_t f = 0; f < sizeof families / sizeof *families; f++) {
        if (strcmp(words[0], families[f].name) != 0)
            continue;
        const int n_tx = n_words < 2 ? -1 : read_number(words[1], "tx");
        if (n_tx < 0 || n_words - 2 < families[f].least_words ||
            n_words - 2 > families[f].most_words)
            return mimosm_fail(error, "codebook \"%.40s\" must have the form of %s", codebook->name,
                               families[f].example);
        codebook->n_tx = (unsigned)n_tx;
        return mimosm_check_antennas(error, "the codebook's antenna count", n_tx) &&
               families[f].build(codebook, (name_tail){words + 2, n_words - 2}, error) &&
               (codebook->code || mimosm_codebook_finish(codebook, error));
    }
    return mimosm_fail(
        error,
        "unknown codebook \"%.40s\"; names look like esm-4tx8b, esm-type2-10, msm-10, "
        "ssk-8tx, sm-4tx-16qam, qsm-4tx-16qam, gsm-4tx-2-qpsk, smx-2tx-qpsk, pairs-5tx-bpsk, "
        "alamouti-qpsk, ostbc-4tx-r34-qpsk and stbcsm-4tx-qpsk",
        codebook->name);
}

static bool copy_name(mimosm_codebook *codebook, const char *name, mimosm_error *error)
{
    if (!mimosm_check_int(error, "the length of a codebook name", (int64_t)strlen(name), 1,
                          MIMOSM_MAX_NAME - 1))
        return false;
    for (size_t i = 0; name[i]; i++) {
        const unsigned char c = (unsigned char)name[i];
        if (c < ' ' || c > '~')
            return mimosm_fail(error,
                               "a codebook name must be plain ASCII, with - between its parts, but "
                               "character %zu is not",
                               i + 1);
        codebook->name[i] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    return true;
}

mimosm_codebook *mimosm_codebook_create(const char *name, mimosm_error *error)
{
    if (!mimosm_check_given(error, "name", name))
        return NULL;
    mimosm_codebook *codebook = mimosm_object_create(sizeof *codebook, error);
    if (codebook && copy_name(codebook, name, error) && build(codebook, error))
        return codebook;
    mimosm_codebook_destroy(codebook);
    return NULL;
}
