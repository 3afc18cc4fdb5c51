title: Interference rejection
source: Chien-Chun Cheng, *MIMO Signal Design, Channel Estimation, and Symbol Detection*, 2016, chapter 5
results:
  a1 a3:
    about: QPSK against 16-QAM in one resource block, at an SIR of 0 dB.
    claim: IRC-DL, LS-C and LMMSE-C beat IRC and LMMSE (Fig. 5.6).
    holds: yes
    scenario: &block
      codebook: smx-1tx-qpsk
      n_rx: 2
      grid: lte
      snr: 10:10:30
      errors: 300
      irc: ["rb:method=mrc", "rb:method=irc", "rb:method=irc-dl", "rb:method=ls-c", "rb:method=lmmse-c"]
    expect: [0.142, 0.133, 0.132, 4.88e-2, 1.88e-2, 1.56e-2, 4.49e-2, 1.00e-2, 5.94e-3, 3.84e-2, 4.74e-3, 8.3e-4, 3.79e-2, 4.48e-3, 5.6e-4]
    error: [0.02, 0.02, 0.02, 0.02, 0.02, 0.02, 0.02, 0.02, 0.02, 0.02, 0.06, 0.06, 0.02, 0.06, 0.06]
  a4 a6:
    about: The same at 30 dB, against the SIR. At an SIR of 30 dB the other references are below 3e-6.
    claim: LS-C reaches 1e-3 at -15 dB, and has a floor that LMMSE-C has not (Fig. 5.7).
    holds: yes
    scenario: {<<: *block, snr: 30, sir: [-15, 15, 30], errors: 100}
    expect: [0.449, 1.22e-3, ~, 4.41e-2, 3.7e-4, ~, 2.69e-2, 1.4e-4, ~, 1.04e-3, 4.6e-4, 4.05e-4, 1.00e-3, 5.7e-5, ~]
    error: [0.02, 0.06, 0, 0.02, 0.06, 0, 0.02, 0.06, 0, 0.06, 0.06, 0.06, 0.06, 0.13, 0]
  a8:
    about: The interferer sends only pilots, at 30 dB.
    claim: IRC then is no better than LMMSE, and the new receivers are (Fig. 5.8).
    holds: yes
    scenario: {<<: *block, snr: 30, interferer: pilots, errors: 100}
    expect: [1.21e-2, 1.28e-2, 6.7e-4, 4.1e-4, 1.2e-4]
    error: [0.02, 0.02, 0.06, 0.06, 0.06]
  a9 a11:
    about: A late interferer, at 30 dB. With 256 points, these delays turn the phase as 20, 50 and 65 samples of 1,024 do, or nearly.
    claim: Cancellation gains nothing beyond 50 samples, and IRC-DL still works (Fig. 5.10).
    holds: yes
    scenario: {<<: *block, snr: 30, ofdm: "256:18", interferer_delay: [5, 13, 16], axis: interferer_delay, errors: 60}
    expect: [0.132, 0.132, 0.133, 1.58e-2, 1.57e-2, 1.58e-2, 6.0e-3, 6.0e-3, 6.0e-3, 6.1e-3, 1.55e-2, 1.84e-2, 5.6e-3, 1.47e-2, 1.73e-2]
    error: 0.02
  a genie:
    about: The best possible receiver for that block, at an SIR of 0 dB.
    scenario: {link: genie, snr: [10, 20], errors: 200}
    expect: [2.44e-2, 5.5e-4]
    error: [0.01, 0.05]
  b1:
    about: The formula for the moving average's squared error, at an SIR of 0 dB.
    claim: The formula matches simulation (Fig. 5.12).
    holds: yes
    compute: window_errors
    expect: [7.491, 1.911, 1.495, 5.149, 2.359, 2.151]
  b2 b3 b8:
    about: 16-QAM in both cells over ETU, at an SIR of 0 dB. At an SNR of 5 dB the short window is not the best.
    claim: A moving average beats blocks, and a window of 2 beats one of 6 (Fig. 5.13).
    holds: partly
    scenario: &comb
      codebook: smx-1tx-16qam
      n_rx: 2
      grid: comb:n_subcarriers=1024,spacing=6,subcarrier_spacing=0.0009765625
      profile: 0@-1/0@-1/1@-1/2@0/2@0/4@0/12@-3/18@-5/38@-7
      estimator: perfect
      snr: [5, 15, 30]
      errors: 2000
      irc: [none, all, "blocks:window=2", "blocks:window=6", "moving:window=2", "moving:window=4", "moving:window=6", "moving:window=8"]
    expect: [0.251, 0.217, 0.213, 0.241, 0.197, 0.190, 0.219, 8.94e-2, 4.46e-2, 0.214, 0.112, 8.68e-2,
             0.216, 7.22e-2, 1.67e-2, 0.209, 7.94e-2, 3.94e-2, 0.210, 9.57e-2, 6.51e-2, 0.211, 0.106, 7.96e-2]
    error: 0.02
  b4 b7:
    about: The same at an SNR of 15 dB. The formula picks 4 between 9.6 and 13.4 dB, and is within 4% of the best.
    claim: The chosen window goes from 2 to 8 at an SIR of 15 dB, and is always the best (Fig. 5.14).
    holds: partly
    scenario: {<<: *comb, snr: 15, sir: 5:5:20, errors: 1000}
    expect: [0.123, 5.68e-2, 2.45e-2, 1.36e-2, 0.109, 5.05e-2, 2.32e-2, 1.34e-2, 6.15e-2, 3.99e-2, 2.41e-2, 1.57e-2,
             6.49e-2, 3.72e-2, 2.14e-2, 1.39e-2, 5.58e-2, 3.85e-2, 2.39e-2, 1.56e-2, 5.39e-2, 3.53e-2, 2.17e-2, 1.43e-2,
             5.83e-2, 3.55e-2, 2.11e-2, 1.39e-2, 6.16e-2, 3.59e-2, 2.09e-2, 1.37e-2]
    error: 0.02
  c1 c3:
    about: Four antennas reduced to two, against two interferers. Codebooks keep a floor.
    claim: Channel feedback beats 6, 4 and 3 bits, and those beat IRC (Fig. 5.15).
    holds: yes
    scenario:
      snr: [10, 20, 40]
      errors: 1000
      max_codewords: 2e6
      link: ["antennas:method=none", antennas, "antennas:words=8", "antennas:words=16", "antennas:words=pauli", "antennas:words=64", "antennas:words=channel"]
    expect: [0.300, 0.295, 0.294, 0.232, 0.210, 0.207, 0.102, 0.0566, 0.0498, 0.0814, 0.0323, 0.0254,
             0.0704, 0.0202, 0.0134, 0.0595, 0.0100, 0.0046, 0.0390, 1.12e-3, ~]
    error: 0.02
left_out:
  - {what: A7 and C4, why: They show what misprinted equations would give. The module has only the corrected ones.}
  - {what: The genie of B2 to B8, why: "It needs the interferer's channel on every subcarrier, which the interferer block does not give out."}
  - {what: The leakage of an interferer beyond the prefix, why: "It is a unit test of the interferer, and no result."}
  - {what: Figs. 5.9 and 5.16, why: They have no reference values.}
