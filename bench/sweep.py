# SPDX-License-Identifier: GPL-3.0-or-later
"""A whole sweep of the simulator beside the same loop in IT++, and on one core beside two."""
import os
import resource
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from gnuradio.mimosm import sim

SNRS_DB, OURS, THEIRS, ROUNDS = [0, 5, 10, 15, 20, 25], 20_000_000, 10_000, 5


def ours(jobs: int, vectors: int = OURS) -> tuple[float, float]:
    """Nanoseconds per vector, and the bit error rate."""
    start = time.perf_counter()
    link = {"codebook": "smx-2tx-16qam", "n_rx": 2, "errors": 1e15, "max_codewords": vectors}
    (curve,) = sim.run(link, snr=SNRS_DB, jobs=jobs)["curves"]
    seconds, ber = time.perf_counter() - start, sum(point["ber"] for point in curve["points"])
    return seconds * 1e9 / vectors / len(SNRS_DB), ber / len(SNRS_DB)


def theirs() -> tuple[float, float]:
    words = [Path(os.environ["MIMOSM_BUILD"], "bench", "itpp-sweep"), THEIRS, *SNRS_DB]
    seconds, ber = map(float, subprocess.check_output(list(map(str, words))).split())
    return seconds * 1e9 / THEIRS / len(SNRS_DB), ber


def apart() -> tuple[float, float]:
    """Two separate runs at once show what the machine's two cores can give."""
    with ProcessPoolExecutor(2) as pool:
        first, second = pool.map(ours, (1, 1))
    return 1 / (1 / first[0] + 1 / second[0]), first[1]


def peak_mib() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    ours(1, OURS // 10)
    short = peak_mib()
    ours(1)
    long, cores, rounds = peak_mib(), os.sched_getaffinity(0), []
    for _ in range(ROUNDS):
        os.sched_setaffinity(0, sorted(cores)[:1])
        alone = ours(1), theirs()
        os.sched_setaffinity(0, cores)
        rounds.append((*alone, ours(2), apart()))
    one, peer, two, both = map(min, zip(*rounds))
    # Starting the workers takes a fixed time, which a longer run hides.
    longer = [[ours(jobs, 5 * OURS)[0] for jobs in (1, 2)] for _ in range(3)]
    longer_one, longer_two = map(min, zip(*longer))
    print("\nA 2x2 16-QAM ML sweep, per vector: bits, channel, noise, detection and counting")
    for name, (each, ber) in {
        "one core": one,
        "two cores": two,
        "two separate runs": both,
        "IT++": peer,
    }.items():
        print(f"  {name:44} {each:10.2f} ns   BER {ber:.4f}")
    for name, ratio, target in (
        ("over IT++", peer[0] / one[0], 200),
        ("two over one", one[0] / two[0], 1.8),
        ("the same, on a run five times as long", longer_one / longer_two, 1.8),
    ):
        verdict = "met" if ratio >= target else "MISSED"
        print(f"  {name:44} {ratio:10.2f} x    target {target} x: {verdict}")
    print(f"  peak memory: {short:.0f} MiB, and {long:.0f} MiB for ten times as many vectors")


if __name__ == "__main__":
    main()
