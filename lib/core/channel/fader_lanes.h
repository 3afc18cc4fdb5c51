/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of the fader's kernel that the channel's kernel calls. */
#pragma once

#include "base/lanes.h"
#include "channel/fader.h"

/* Fills fader->gains for the items `first + offsets`, which must not decrease along the lanes. */
void KERNEL(mimosm_fader_gains)(mimosm_fader *fader, uint64_t first, vu offsets);

/* Writes the csi of lanes `lane`, `lane + stride`, … below `count`. Returns the end of it. */
mimosm_complex *KERNEL(mimosm_fader_report)(const mimosm_fader *fader, size_t lane, size_t stride,
                                            unsigned count, mimosm_complex *csi);
