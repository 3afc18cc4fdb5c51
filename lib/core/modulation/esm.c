/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Enhanced and multistream spatial modulation. Cheng 2016, sections 6.2 and 6.3. */
#include "base/check.h"
#include "modulation/codebook_private.h"

#include <stdio.h>
#include <string.h>

/* Antenna pairs, numbered from 1 as in the thesis. ALL is every pair in lexicographic order. */
#define ALL ""
#define RING "12 13 24 34"
#define OTHER_RING "12 14 23 34"
#define CROSSING "13 14 23 24"

/* One set alone goes on each antenna in turn. Two go on each pair, and then swapped if unequal. */
typedef struct {
    const char *sets[2];
    const char *pairs;
} group;

enum { MAX_GROUPS = 8 };

/* With QPSK the nearest neighbours lie in different combinations, so the labels of these two
 * come from a search on the high-SNR bit error rate. */
static const uint8_t labels_2tx4b[] = {11, 1, 3, 9, 5, 12, 13, 4, 7, 14, 15, 6, 10, 0, 2, 8};
static const uint8_t labels_4tx6b[] = {
    20, 0,  2,  18, 16, 30, 56, 22, 28, 58, 51, 5,  4,  40, 41, 54, 6,  53, 24, 33, 60, 9,
    12, 37, 8,  62, 36, 14, 32, 52, 45, 25, 26, 59, 55, 35, 13, 39, 61, 11, 38, 15, 10, 63,
    34, 27, 47, 46, 57, 42, 43, 7,  48, 44, 49, 31, 21, 50, 29, 19, 17, 1,  3,  23};

/* A primary constellation with its two secondary sets, which have half its bits. */
static const struct {
    unsigned bits;
    const char *sets[3];
} primaries[] = {{2, {"qpsk", "B0", "B1"}}, {4, {"16qam", "Q0", "Q1"}}, {6, {"64qam", "A0", "A1"}}};

/* The thesis leaves the pairs of A4 and A5 in 4TX11b open; these load the antennas equally.
 * Its TF sets repeat vectors on pairs 12 and 34, so the smaller ones use the crossing pairs. */
/* clang-format off */
static const struct {
    const char *name;
    unsigned n_tx;
    group groups[MAX_GROUPS];
} schemes[] = {
    {"esm-2tx9b", 2, {{{"64qam"}, ALL}, {{"A0", "A0"}, ALL}, {{"A1", "A1"}, ALL},
                      {{"A2", "A2"}, ALL}, {{"A3", "A3"}, ALL}, {{"A4", "A4"}, ALL},
                      {{"A5", "A5"}, ALL}}},
    {"esm-4tx11b", 4, {{{"64qam"}, ALL}, {{"A0", "A0"}, ALL}, {{"A1", "A1"}, ALL},
                       {{"A2", "A2"}, ALL}, {{"A3", "A3"}, ALL}, {{"A4", "A4"}, "12 34"},
                       {{"A5", "A5"}, "13 24"}}},
    {"msm-10", 4, {{{"16qam", "16qam"}, RING}}},
    {"msm-14", 4, {{{"64qam", "64qam"}, RING}}},
    {"esm-type1-10", 4, {{{"16qam", "S8"}, OTHER_RING}}},
    {"esm-type1-14", 4, {{{"64qam", "S32"}, OTHER_RING}}},
    {"esm-type2-10", 4, {{{"P8", "S8"}, ALL}, {{"Q4", "S8"}, RING}}},
    {"esm-type2-14", 4, {{{"32qam", "S32"}, ALL}, {{"32qam", "Q8"}, RING}, {{"S32", "R8"}, RING}}},
    {"esm-tf-10", 4, {{{"T8", "F8"}, "12 34"}, {{"T4", "F4"}, CROSSING},
                      {{"T4", "F2"}, CROSSING}, {{"T2", "F4"}, CROSSING}}},
    {"esm-tf-14", 4, {{{"T32", "F32"}, "12 34"}, {{"T16", "F16"}, CROSSING},
                      {{"T8B", "F16"}, CROSSING}, {{"T16", "F8B"}, CROSSING}}},
};
/* clang-format on */

static const char *const type3[][3] = {{"esm-type3-10", "esm-type2-10", "esm-tf-10"},
                                       {"esm-type3-14", "esm-type2-14", "esm-tf-14"}};

const char *mimosm_codebook_listed_name(unsigned index)
{
    static const char *const names[] = {
        "esm-2tx4b",    "esm-2tx6b",    "esm-2tx8b",    "esm-2tx9b",  "esm-4tx6b",  "esm-4tx8b",
        "esm-4tx10b",   "esm-4tx11b",   "esm-8tx8b",    "esm-8tx10b", "esm-8tx12b", "esm-8tx11b",
        "esm-8tx13b",   "esm-8tx15b",   "esm-8tx17b",   "esm-8tx19b", "esm-8tx21b", "msm-10",
        "esm-type1-10", "esm-type2-10", "esm-type3-10", "esm-tf-10",  "msm-14",     "esm-type1-14",
        "esm-type2-14", "esm-type3-14", "esm-tf-14"};
    return index < sizeof names / sizeof *names ? names[index] : NULL;
}

static void add_group(mimosm_codebook *codebook, const group *g)
{
    if (!g->sets[1]) {
        mimosm_codebook_add_singles(codebook, g->sets[0]);
        return;
    }
    const mimosm_layout *forward =
        mimosm_codebook_layout(codebook, 2, g->sets, MIMOSM_OWN_ANTENNAS);
    const mimosm_layout *swapped = mimosm_codebook_layout(
        codebook, 2, (const char *[]){g->sets[1], g->sets[0]}, MIMOSM_OWN_ANTENNAS);
    uint8_t pair[2] = {0, 1};
    do {
        const char digits[] = {(char)('1' + pair[0]), (char)('1' + pair[1]), '\0'};
        if (*g->pairs && !strstr(g->pairs, digits))
            continue;
        mimosm_codebook_add(codebook, forward, pair);
        if (swapped != forward)
            mimosm_codebook_add(codebook, swapped, pair);
    } while (mimosm_next_subset(pair, 2, codebook->n_tx));
}

/* One primary symbol, or two secondary ones: n_tx² combinations. */
static void add_one_primary(mimosm_codebook *codebook, const char *const sets[3])
{
    add_group(codebook, &(group){{sets[0]}, ALL});
    add_group(codebook, &(group){{sets[1], sets[1]}, ALL});
    add_group(codebook, &(group){{sets[2], sets[2]}, ALL});
}

/* Each way to send the bits of two primary symbols: 0 is the primary, 1 and 2 the secondaries.
 * The first three give 168 combinations on 8 antennas, and all of them give 924. */
static const char *const placements[] = {"00",   "1111", "2222", "1122", "1212",
                                         "1221", "2112", "2121", "2211", "011",
                                         "101",  "110",  "022",  "202",  "220"};
enum { PLAIN_PLACEMENTS = 3, ALL_PLACEMENTS = sizeof placements / sizeof *placements };

static double layout_energy(const mimosm_layout *layout)
{
    double energy = 0;
    for (unsigned k = 0; k < layout->n_sets; k++)
        energy += layout->sets[k]->energy;
    return energy;
}

/* Keeps the 2^index_bits combinations of least energy; equal ones stay in the order above. */
static void add_two_primaries(mimosm_codebook *codebook, const char *const sets[3],
                              unsigned index_bits)
{
    const unsigned count = index_bits == 7 ? PLAIN_PLACEMENTS : ALL_PLACEMENTS;
    const mimosm_layout *sorted[ALL_PLACEMENTS];
    for (unsigned p = 0; p < count; p++) {
        const char *names[4];
        const unsigned active = (unsigned)strlen(placements[p]);
        for (unsigned k = 0; k < active; k++)
            names[k] = sets[placements[p][k] - '0'];
        const mimosm_layout *layout =
            mimosm_codebook_layout(codebook, active, names, MIMOSM_OWN_ANTENNAS);
        if (!layout)
            return;
        unsigned place = p;
        for (; place > 0 && layout_energy(sorted[place - 1]) > layout_energy(layout); place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = layout;
    }
    for (unsigned p = 0; p < count; p++) {
        uint8_t antennas[4];
        mimosm_first_subset(antennas, sorted[p]->n_sets);
        do {
            if (codebook->n_combinations < 1U << index_bits)
                mimosm_codebook_add(codebook, sorted[p], antennas);
        } while (mimosm_next_subset(antennas, sorted[p]->n_sets, codebook->n_tx));
    }
}

static bool is_named(mimosm_codebook *codebook, unsigned n_tx, unsigned bits)
{
    char name[32];
    (void)snprintf(name, sizeof name, "esm-%utx%ub", n_tx, bits);
    codebook->n_tx = n_tx;
    return strcmp(codebook->name, name) == 0;
}

/* Returns false if the name is unknown. */
static bool add_combinations(mimosm_codebook *codebook)
{
    for (size_t s = 0; s < sizeof schemes / sizeof *schemes; s++) {
        if (strcmp(codebook->name, schemes[s].name) != 0)
            continue;
        codebook->n_tx = schemes[s].n_tx;
        for (const group *g = schemes[s].groups; g->sets[0]; g++)
            add_group(codebook, g);
        return true;
    }
    for (size_t p = 0; p < sizeof primaries / sizeof *primaries; p++) {
        for (unsigned k = 1; 1U << k <= MIMOSM_MAX_ANTENNAS; k++) {
            if (!is_named(codebook, 1U << k, primaries[p].bits + 2 * k))
                continue;
            if (p == 0 && k <= 2)
                codebook->relabel = k == 1 ? labels_2tx4b : labels_4tx6b;
            add_one_primary(codebook, primaries[p].sets);
            return true;
        }
        for (unsigned index_bits = 7; index_bits <= 9; index_bits += 2) {
            if (!is_named(codebook, 8, 2 * primaries[p].bits + index_bits))
                continue;
            add_two_primaries(codebook, primaries[p].sets, index_bits);
            return true;
        }
    }
    return false;
}

static bool build_ordered_pair(mimosm_codebook *codebook, const char *const names[2],
                               mimosm_error *error)
{
    codebook->form = MIMOSM_ORDERED_PAIR;
    codebook->slots = 2;
    codebook->bits = 1;
    for (unsigned i = 0; i < 2; i++) {
        const mimosm_codebook *part = codebook->parts[i] = mimosm_codebook_create(names[i], error);
        if (!part)
            return false;
        codebook->n_tx = part->n_tx;
        codebook->bits += part->bits;
        codebook->energy += part->energy / 2;
        for (unsigned a = 0; a < part->n_tx; a++)
            codebook->power[a] += part->power[a] / 2;
    }
    return true;
}

bool mimosm_build_esm(mimosm_codebook *codebook, mimosm_error *error)
{
    for (size_t t = 0; t < sizeof type3 / sizeof *type3; t++)
        if (strcmp(codebook->name, type3[t][0]) == 0)
            return build_ordered_pair(codebook, type3[t] + 1, error);
    if (add_combinations(codebook))
        return mimosm_codebook_finish(codebook, error);
    return mimosm_fail(
        error,
        "unknown codebook \"%.40s\"; ESM has esm-2tx{4,6,8,9}b, esm-4tx{6,8,10,11}b, "
        "esm-8tx{8,10,11,12,13,15,17,19,21}b, esm-16tx{10,12,14}b, "
        "esm-32tx{12,14,16}b, esm-64tx{14,16,18}b, esm-type{1,2,3}-{10,14}, "
        "esm-tf-{10,14} and msm-{10,14}",
        codebook->name);
}
