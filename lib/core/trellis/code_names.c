/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The published codes, and generators as text. */
#include "base/check.h"
#include "trellis/trellis_code_private.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { REPAIRED = 1, DOUBTFUL = 2 };

typedef struct {
    const char *name;
    const char *generator;
    unsigned marks;
    mimosm_trellis_code *(*build)(mimosm_error *error); /* without a generator */
} listed_code;

/* Coluccia 2009, section 2.3. Its figure of the trellis is missing, so the bit order is inferred.
 */
static mimosm_trellis_code *stc1(mimosm_error *error)
{
    int next[16], labels[16][2];
    for (int branch = 0; branch < 16; branch++) {
        const int p1 = branch >> 3, p2 = branch >> 2 & 1, u1 = branch >> 1 & 1, u2 = branch & 1;
        next[branch] = branch & 3;
        labels[branch][0] = 2 * (u2 ^ p2) + (u1 ^ p1 ^ p2);
        labels[branch][1] = 2 * (u2 ^ p1) + (u1 ^ p2);
    }
    return mimosm_trellis_code_from_table(
        &(mimosm_trellis_table){4, 4, next, labels[0], NULL, 2, 4, 0}, error);
}

/* Coluccia 2009, section 3.3: two steps of the convolutional code (133, 171) fill one Alamouti
 * codeword. Its frame ends in eight zeros, two more than the code needs. */
static mimosm_trellis_code *coded_alamouti(mimosm_error *error)
{
    int next[256], labels[256];
    for (unsigned branch = 0; branch < 256; branch++) {
        unsigned state = branch >> 2, label = 0;
        for (int place = 1; place >= 0; place--) {
            const unsigned word = (branch >> place & 1) << 6 | state;
            label = label << 2 |
                    (unsigned)(__builtin_parity(word & 0133) << 1 | __builtin_parity(word & 0171));
            state = word >> 1;
        }
        next[branch] = (int)state;
        labels[branch] = (int)label;
    }
    mimosm_codebook *book = mimosm_codebook_create("alamouti-qpsk", error);
    mimosm_trellis_code *code =
        book ? mimosm_trellis_code_from_table(
                   &(mimosm_trellis_table){64, 4, next, labels, book, 0, 0, 4}, error)
             : NULL;
    mimosm_codebook_destroy(book);
    return code;
}

/* Li 2006, tables 4.1, 4.2 and 5.1. docs/trellis.md explains each mark. */
static const listed_code listed[] = {
    {"qpsk-8-pcsi", "20122 22210", 0, NULL},
    {"qpsk-16-pcsi", "202312 120223", DOUBTFUL, NULL},
    {"qpsk-32-pcsi", "2322231 3220102", 0, NULL},
    {"qpsk-8-icsi05", "20302 22213", 0, NULL},
    {"qpsk-16-icsi05", "210232 122023", 0, NULL},
    {"qpsk-32-icsi05", "1220302 2322231", 0, NULL},
    {"qpsk-8-icsi10", "21312 21233", 0, NULL},
    {"qpsk-8-tsc", "00212 21002", 0, NULL},
    {"qpsk-16-tsc", "001220 122002", 0, NULL},
    {"qpsk-32-tsc", "0021322 2121302", REPAIRED, NULL},
    {"qpsk-8-fvy", "20112 22230", REPAIRED, NULL},
    {"qpsk-16-fvy", "020120 201222", 0, NULL},
    {"qpsk-32-fvy", "1012231 3120102", REPAIRED | DOUBTFUL, NULL},
    {"qpsk-8-zqwl", "12201 21121", REPAIRED | DOUBTFUL, NULL},
    {"qpsk-32-zqwl", "0221210 2322102", REPAIRED | DOUBTFUL, NULL},
    {"qpsk-8-pcsi-3tx", "20302 22213 21211", 0, NULL},
    {"qpsk-8-icsi10-3tx", "20302 22213 20233", 0, NULL},
    {"qpsk-8-icsi46", "20122 22210", 0, NULL},
    {"qpsk-8-icsi37", "21132 23231", 0, NULL},
    {"qpsk-8-icsi19", "13211 23211", DOUBTFUL, NULL},
    {"qpsk-8-icsi19-repaired", "13231 23211", REPAIRED | DOUBTFUL, NULL},
    {"8psk-8-pcsi", "8psk 424243 420014", 0, NULL},
    {"8psk-16-pcsi", "8psk 2444342 4140422", 0, NULL},
    {"8psk-32-pcsi", "8psk 44342424 42032041", 0, NULL},
    {"8psk-8-icsi05", "8psk 442243 402014", 0, NULL},
    {"8psk-16-icsi05", "8psk 3442432 1424021", 0, NULL},
    {"8psk-32-icsi05", "8psk 32444242 40340211", 0, NULL},
    {"8psk-8-tsc", "8psk 000425 421000", 0, NULL},
    {"8psk-16-tsc", "8psk 0004251 4214215", 0, NULL},
    {"8psk-32-tsc", "8psk 00042523 42142127", 0, NULL},
    {"8psk-8-fvy", "8psk 204242 146401", REPAIRED, NULL},
    {"8psk-16-fvy", "8psk 0124260 4512145", DOUBTFUL, NULL},
    {"8psk-32-fvy", "8psk 31100361 41246110", 0, NULL},
    {"qpsk-4-stc1", NULL, DOUBTFUL, stc1},
    {"qpsk-64-alamouti", NULL, 0, coded_alamouti},
};

const char *mimosm_trellis_code_listed_name(unsigned index)
{
    return index < sizeof listed / sizeof *listed ? listed[index].name : NULL;
}

static mimosm_trellis_code *from_text(const char *text, mimosm_error *error)
{
    static const char separators[] = " \t\r\n-,;:", digits[] = "0123456789abcdef";
    int generator[MIMOSM_MAX_TRELLIS_ANTENNAS * MIMOSM_MAX_COLUMNS], n_tx = 0;
    const char *at = text + strspn(text, separators);
    char first[8] = "";
    size_t columns = 0, length = strcspn(at, separators);
    memcpy(first, at, length < sizeof first ? length : 0);
    const int order = mimosm_trellis_psk_order(first, NULL);
    for (at += order ? length : 0; *(at += strspn(at, separators)); at += length, n_tx++) {
        length = strcspn(at, separators);
        if (strspn(at, order == 16 ? "0123456789abcdefABCDEF" : "0123456789") < length) {
            n_tx = 0;
            break;
        }
        if (!mimosm_check_int(error, "the number of antennas in the generator", n_tx + 1, 1,
                              MIMOSM_MAX_TRELLIS_ANTENNAS) ||
            !mimosm_check_int(error, "the number of digits in a group of the generator",
                              (int64_t)length, 1, MIMOSM_MAX_COLUMNS))
            return NULL;
        if (n_tx && length != columns) {
            mimosm_fail(error,
                        "each antenna's group in the generator \"%.60s\" must have as many digits, "
                        "but they have %zu and %zu",
                        text, columns, length);
            return NULL;
        }
        columns = length;
        for (size_t i = 0; i < length; i++)
            generator[(size_t)n_tx * columns + i] =
                (int)(strchr(digits, tolower((unsigned char)at[i])) - digits);
    }
    if (n_tx)
        return mimosm_trellis_code_from_generator(generator, n_tx, (int)columns, order ? order : 4,
                                                  error);
    mimosm_fail(error,
                "unknown code \"%.60s\"; give a name from `mimosm list`, such as qpsk-8-pcsi, or a "
                "generator, such as qpsk-20122-22210",
                text);
    return NULL;
}

mimosm_trellis_code *mimosm_trellis_code_create(const char *name, mimosm_error *error)
{
    if (!mimosm_check_given(error, "the name of the code", name))
        return NULL;
    const char *start = name + strspn(name, " \t\r\n");
    for (const listed_code *known = listed; known < listed + sizeof listed / sizeof *listed;
         known++) {
        const size_t length = strlen(known->name);
        if (strncasecmp(start, known->name, length) != 0 ||
            start[length + strspn(start + length, " \t\r\n")])
            continue;
        mimosm_trellis_code *code =
            known->generator ? from_text(known->generator, error) : known->build(error);
        if (code) {
            (void)snprintf(code->name, sizeof code->name, "%s", known->name);
            code->values.repaired = known->marks & REPAIRED;
            code->values.doubtful = known->marks & DOUBTFUL;
        }
        return code;
    }
    return from_text(name, error);
}
