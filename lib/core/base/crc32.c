/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/crc32.h"

/* CRC-32 is linear, so a byte's entry is the sum of those of its bits. */
#define CRC_1(x) (x), (x) ^ 0x77073096U
#define CRC_2(x) CRC_1(x), CRC_1((x) ^ 0xee0e612cU)
#define CRC_3(x) CRC_2(x), CRC_2((x) ^ 0x076dc419U)
#define CRC_4(x) CRC_3(x), CRC_3((x) ^ 0x0edb8832U)
#define CRC_5(x) CRC_4(x), CRC_4((x) ^ 0x1db71064U)
#define CRC_6(x) CRC_5(x), CRC_5((x) ^ 0x3b6e20c8U)
#define CRC_7(x) CRC_6(x), CRC_6((x) ^ 0x76dc4190U)

uint32_t mimosm_crc32(const uint8_t *data, size_t size)
{
    static const uint32_t table[256] = {CRC_7(0), CRC_7(0xedb88320U)};
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++)
        crc = crc >> 8 ^ table[(crc ^ data[i]) & 0xff];
    return ~crc;
}
