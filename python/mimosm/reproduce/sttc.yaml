title: Space-time trellis codes
source: Li Yan, *On Space-Time Trellis Codes over Rapid Fading Channels with Channel Estimation*, 2006
results:
  a1:
    about: The TSC code with a known channel, at 15 dB.
    offset: 3.0103
    scenario: {code: qpsk-8-tsc, n_rx: 1, snr: 15, errors: 500}
    expect: 1.54e-4
    error: 0.058
  a2 a10:
    about: With the errors of PSAM, at a Doppler frequency of 0.05 per symbol.
    scenario:
      errors: 500
      links:
        - {link: "estimated:code=qpsk-8-tsc", snr: [15, 20]}
        - {link: ["estimated:code=qpsk-8-icsi05", "estimated:code=qpsk-8-pcsi", "estimated:code=qpsk-32-icsi05"], snr: 15}
        - {link: "estimated:code=8psk-8-icsi05", snr: 20}
        - {link: "estimated:code=qpsk-8-icsi37,first_power=0.6", snr: 18}
        - {link: "estimated:code=qpsk-8-pcsi,n_rx=2", snr: 10}
        - {name: "unequal Dopplers, weighted", link: "estimated:code=qpsk-8-pcsi,n_rx=2,doppler=0.07,slower=0.142857", snr: 10}
        - {name: "unequal Dopplers, unweighted", link: "estimated:code=qpsk-8-pcsi,n_rx=2,doppler=0.07,slower=0.142857,weighted=false", snr: 10}
    expect: [5.49e-3, 3.27e-4, 3.53e-3, 2.78e-3, 7.1e-4, 2.71e-3, 5.2e-4, 6.9e-4, 8.0e-4, 2.78e-3]
    error: [0.013, 0.04, 0.017, 0.018, 0.042, 0.015, 0.038, 0.029, 0.063, 0.04]
  bounds:
    about: The union bounds of A1 to A9.
    compute: trellis_bounds
    expect: [1.529e-4, 8.229e-3, 3.388e-4, 5.063e-3, 3.868e-3, 9.858e-4, 3.560e-3, 5.791e-4, 8.694e-4]
  r1:
    about: The Wiener filter at 15 dB.
    compute: wiener_filter
    expect: [-0.04297, 0.08534, -0.18089, 0.87956, 0.25901, -0.10053, 0.04214, 0.04110]
  r2:
    about: Its mean error.
    claim: A longer filter gains little, and a spacing of 10 has a floor (Figs. 3.3, 3.5).
    holds: yes
    compute: pilot_spacings
    expect: [0.0416, 0.0376, 0.0360, 0.0723]
  r3:
    about: The sum of Chernoff bounds at 20 dB. The true rate is 3.3e-4.
    claim: It converges by four steps, and is tight (Figs. 3.6, 3.8).
    holds: partly
    compute: truncated_sums
    expect: [4.34e-4, 6.72e-4, 9.07e-4, 10.03e-4]
  r4:
    about: The loss in dB against a known channel. Here and below, dB are for a union bound of 1e-4.
    claim: It is 1 and 2 dB (Fig. 3.10).
    holds: yes
    compute: slow_fading_losses
    expect: [1.40, 2.36]
  r5:
    about: The spread of the estimates' variances between the antennas, for pilots at 30 dB.
    claim: It grows with the Doppler frequency and the antennas (Fig. 4.2).
    holds: yes
    compute: error_spreads
    expect: [0.0010, 0.0020, 0.0026, 0.144, 0.288, 0.345]
  r6:
    about: The dB that each QPSK code needs.
    claim: ICSI05 is best, and 1 dB ahead of ZQWL (Fig. 4.3).
    holds: partly
    compute: qpsk_ranking
    expect: [20.80, 22.13, 22.39, 20.40, 20.46, 17.16, 18.03, 16.73]
    error: &rounding 0.0002  # two of ours end in 5, where the references are rounded up
  r7:
    about: At a Doppler frequency of 0.1 and 25 dB, with pilots at 30 dB.
    claim: ICSI10 is best (Figs. 4.4b, 4.8).
    holds: no
    scenario:
      snr: 25
      errors: 10000
      link:
        - estimated:code=qpsk-8-pcsi,doppler=0.1,pilot_db=30
        - estimated:code=qpsk-8-icsi10,doppler=0.1,pilot_db=30
        - estimated:code=qpsk-8-pcsi-3tx,doppler=0.1,pilot_db=30
        - estimated:code=qpsk-8-icsi10-3tx,doppler=0.1,pilot_db=30
    expect: [0.190, 0.212, 0.327, 0.366]
    error: 0.008
  r8:
    about: The gain in dB of 8PSK ICSI05 over the repaired FVY code, at 3.2e-4.
    claim: It is 1.5, 2.6 and 4.3 dB (Fig. 4.7).
    holds: no
    compute: psk8_gains
    expect: [0.19, 0.20, 0.24]
  r9:
    about: The generators that each round of the search leaves.
    claim: The search finds PCSI and ICSI05, and the third rows of PCSI and ICSI10 (Table 4.1). It finds all but the last.
    holds: partly
    slow: yes
    compute: code_search
    expect: [13520, 200, 16, 16, 6760, 16, 16, 8, 627264]
  r10:
    about: A pairwise error probability and its bounds.
    claim: The asymptotic and the lower bound are close to it (Fig. 5.2).
    holds: yes
    compute: pairwise_bounds
    expect: [3.754e-4, 4.077e-4, 9.847e-4, 3.693e-4]
  r11:
    about: ICSI37 over TSC, with link powers of 0.6 and 1.4.
    claim: It gains 3 dB (Fig. 5.5).
    holds: no
    compute: mildly_unequal
    expect: 1.7
  r12:
    about: The dB with powers of 0.2 and 1.8.
    claim: ICSI19, as printed, is best, and 4 dB ahead of TSC (Figs. 5.6, 5.8).
    holds: no
    compute: very_unequal
    expect: [24.15, 23.85, 22.35, 21.49, 21.07]
    error: *rounding
  r13:
    about: With powers of 0.8 and 1.2.
    claim: ICSI46 is best (Fig. 5.7).
    holds: yes
    compute: barely_unequal
    expect: [20.39, 20.74, 23.86]
  r14:
    about: Estimates with powers of 0.6 and 1.4 and errors of 0.1, at 20 dB.
    claim: ICSI10 is best (Fig. 4.5).
    holds: no
    offset: 0.414
    scenario:
      snr: 20
      errors: 5000
      link:
        - estimated:code=qpsk-8-pcsi,first_power=0.636364,error_var=0.090909
        - estimated:code=qpsk-8-icsi10,first_power=0.636364,error_var=0.090909
        - estimated:code=qpsk-8-icsi05,first_power=0.636364,error_var=0.090909
    expect: [0.0151, 0.0163, 0.0189]
    error: 0.03
  p1:
    about: The best ratio of pilot to data energy.
    claim: It is 2.439, 2.434 and 2.424 (Table 6.1).
    holds: yes
    compute: pilot_powers
    expect: [2.4399, 2.4361, 2.4364]
  p2:
    about: Its gain over equal energies, at 1e-3.
    claim: It is about 1 dB (Fig. 6.9).
    holds: yes
    compute: pilot_power_gain
    expect: 0.82
  c1:
    about: The capacity bound in bits, 2x2 with pilots at 15 dB.
    claim: Allocation gains at a low SNR, and the bound saturates (Fig. 6.3).
    holds: yes
    compute: capacities
    expect: [1.58, 4.77, 7.33, 7.93, 2.01, 5.01, 7.43, 8.01, 2.08, 5.61, 11.10, 17.50]
    error: 0.012
  c2:
    about: The same with powers of 0.2 and 1.8, at 20 dB.
    claim: It is lower (Fig. 6.4).
    holds: yes
    compute: unequal_capacities
    expect: [6.60, 6.78]
    error: 0.012
  c3:
    about: The allocation for one estimate.
    compute: one_capacity
    expect: [3.2052, 8.7124, -0.4485, 1.4015]
    error: 1e-5
  w1:
    about: The gain in mean SNR of the two weight schemes, 2x2 at 10 dB.
    claim: Weights from the estimate gain more than those from statistics, and both gain (Fig. 6.8).
    holds: yes
    compute: weight_gains
    expect: [1.75, 1.005]
    error: 0.007
  w2:
    about: Their bit error rates, at 15 dB.
    claim: The weights lower the error rate (section 6.7).
    holds: no
    scenario:
      snr: 15
      errors: 2000
      link:
        - estimated:code=qpsk-8-tsc
        - estimated:code=qpsk-8-tsc,weights=estimate
        - estimated:code=qpsk-8-tsc,weights=statistics
        - estimated:code=qpsk-8-pcsi
        - estimated:code=qpsk-8-pcsi,weights=estimate
        - estimated:code=qpsk-8-pcsi,weights=statistics
    expect: [5.4e-3, 1.26e-2, 6.0e-2, 2.7e-3, 4.1e-3, 0.20]
    error: 0.02
left_out:
  - {what: R8 with the FVY code as printed, why: The module lists only the repaired generator.}
  - {what: C2 by equation 6.23, why: "That equation is wrong, and can exceed the bound."}
