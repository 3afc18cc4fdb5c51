/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/common.h>

/* That of IEEE 802.3. */
uint32_t mimosm_crc32(const uint8_t *data, size_t size);
