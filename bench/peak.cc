/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each kernel's share of the core's peak rate of vector operations, and of its copying speed.
 *
 * Virtual machines seldom have performance counters. So this steps through one call of the kernel
 * with the processor's trap flag, and counts the vector instructions that are not plain moves. */
#include "kernels.h"

#include <cstdio>

#ifdef __x86_64__
#include <immintrin.h>
#include <ucontext.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>

namespace {

volatile size_t operations = 0;

/* VEX and EVEX prefixes give the opcode's map, and then comes the opcode. */
bool is_vector_operation(const uint8_t* code)
{
    if (code[0] != 0x62 && code[0] != 0xc4 && code[0] != 0xc5)
        return false;
    const unsigned map = code[0] == 0xc5 ? 1 : code[1] & 3U;
    const uint8_t opcode = code[code[0] == 0x62 ? 4 : code[0] == 0xc4 ? 3 : 2];
    static constexpr std::array<uint8_t, 10> moves{ 0x10, 0x11, 0x28, 0x29, 0x6e,
                                                    0x6f, 0x77, 0x7e, 0x7f, 0xd6 };
    static constexpr std::array<uint8_t, 4> broadcasts{ 0x18, 0x19, 0x58, 0x59 };
    return map == 1   ? std::count(moves.begin(), moves.end(), opcode) == 0
           : map == 2 ? std::count(broadcasts.begin(), broadcasts.end(), opcode) == 0
                      : true;
}

void on_step(int /*signal*/, siginfo_t* info, void* /*context*/)
{
    operations =
        operations + (is_vector_operation(static_cast<const uint8_t*>(info->si_addr)) ? 1 : 0);
}

double operations_per_item(const contender& side)
{
    constexpr unsigned trap_flag = 0x100;
    struct sigaction action {
    };
    action.sa_sigaction = on_step;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGTRAP, &action, nullptr);
    operations = 0;
    __builtin_ia32_writeeflags_u64(__builtin_ia32_readeflags_u64() | trap_flag);
    side.run();
    __builtin_ia32_writeeflags_u64(__builtin_ia32_readeflags_u64() & ~uint64_t{ trap_flag });
    return static_cast<double>(operations) / static_cast<double>(side.items);
}

constexpr size_t turns = 10000, per_turn = 20;

/* Independent multiply-adds and additions, which have pipes of their own on some processors. */
#define PEAK_LOOP(r)                                                                               \
    for (size_t turn = 0; turn < turns; turn++)                                                    \
    asm volatile(".irp i,0,1,2,3,4,5,6,7,8,9\n vfmadd231ps %%" r "15, %%" r "15, %%" r "\\i\n"     \
                 "vaddps %%" r "15, %%" r "15, %%" r "14\n.endr" ::                                \
                     : "memory")

__attribute__((target("avx2"), noinline)) void peak_arithmetic(bool wide)
{
    _mm256_zeroall();
    if (wide)
        PEAK_LOOP("zmm");
    else
        PEAK_LOOP("ymm");
    _mm256_zeroall();
}

} // namespace

void report_peak_shares()
{
    const std::string in_use = gr::mimosm::isa();
    if (in_use == "baseline")
        return;
    std::vector<char> from(1 << 17), to(from.size());
    const contender arithmetic{ "", turns * per_turn, [&] { peak_arithmetic(in_use == "avx512"); },
                                nullptr },
        copying{ "", 2 * from.size(), [&] { std::memcpy(to.data(), from.data(), from.size()); },
                 nullptr };
    std::printf("\nPer channel use: %21s %9s %13s %9s %13s\n", "ns", "vector ops", "share of peak",
                "bytes", "share of copy");
    std::vector<double> t;
    for (const auto& [name, make, is_main, counted] : kernels()) {
        fed_block block(make()), few(make(), counted);
        t = best_times({ block.timed(), arithmetic, copying }, 5);
        const double count = operations_per_item(few.timed());
        std::printf("  %-28s %7.2f %10.1f %12.0f%% %9.0f %12.0f%%\n", name.c_str(), t[0], count,
                    100 * count * t[1] / t[0], block.bytes(), 100 * block.bytes() * t[2] / t[0]);
    }
    std::printf("  The peaks are %.1f G vector operations and %.0f GB per second.\n", 1 / t[1],
                1 / t[2]);
}
#else
void report_peak_shares() { std::printf("\nThe shares of the peak rates need x86-64.\n"); }
#endif
