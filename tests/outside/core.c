/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/mimosm/core/codebook.h>

#include <stdio.h>

int main(void)
{
    mimosm_codebook* book = mimosm_codebook_create("esm-4tx8b", NULL);
    if (!book)
        return 1;
    printf("%d bits\n", mimosm_codebook_bits(book));
    mimosm_codebook_destroy(book);
    return 0;
}
