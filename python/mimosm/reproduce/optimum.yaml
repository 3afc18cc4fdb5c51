title: Optimum receivers
source: Giulio Coluccia, *Optimum Receiver Design for MIMO Fading Channels*, 2009
results:
  n1:
    about: Frames of 130 symbols and 4 pilots, 2x2 at an Eb/N0 of 10 dB.
    rate: cer
    offset: [3.0103, 2.8787, 2.8787, 2.8787, 3.0103, 2.8787, 2.8787, 2.8787, 3.0103, 2.8787, 2.8787, 2.8787, 3.0103, 2.8787, 2.8787, 2.8787]
    scenario: &narrow
      code: qpsk-4-stc1
      n_rx: 2
      grid: preamble:data_symbols=130,repeats=2,orthogonal=true
      snr: 10
      errors: 1000
      detector: [genie, ml, mmse, optimum]
      links: [{k_factor: 0}, &both {tx_corr: 0.7, rx_corr: 0.7}, {<<: *both, k_factor: 1}, {<<: *both, k_factor: 10}]
    expect: [1.156e-2, 3.288e-2, 3.269e-2, 1.468e-2, 4.057e-2, 0.10326, 0.10149, 5.003e-2,
             6.734e-2, 0.15971, 0.15394, 8.214e-2, 2.403e-2, 8.432e-2, 6.128e-2, 3.028e-2]
    error: [0.029, 0.017, 0.017, 0.026, 0.016, 0.01, 0.01, 0.014, 0.012, 0.008, 0.008, 0.011, 0.02, 0.011, 0.013, 0.018]
  n2:
    about: The number of pilots, which are paid for, at a correlation of 0.7.
    claim: ML is best with about 16, and the optimum receiver with 2 or 4 (Figs. 2.5 to 2.8).
    holds: yes
    rate: cer
    offset: [2.944, 2.944, 2.8787, 2.8787, 2.5062, 2.5062, 2.0546, 2.0546]
    scenario:
      <<: [*both, *narrow]
      errors: 4000
      detector: [ml, optimum]
      links:
        - &p2 {name: 2 pilots, grid: "preamble:data_symbols=130,repeats=1,orthogonal=true"}
        - {name: 4 pilots}
        - &p16 {name: 16 pilots, grid: "preamble:data_symbols=130,repeats=8,orthogonal=true"}
        - {name: 32 pilots, grid: "preamble:data_symbols=130,repeats=16,orthogonal=true"}
  n3: &crossing
    about: The optimum receiver with a correlation of 0.7 at no end, one or both.
    claim: One end costs 1.2 dB, and both 1 dB more (Fig. 2.9).
    holds: yes
    rate: cer
    at: 1e-2
    offset: 2.8787
    scenario: &optimum {<<: *narrow, errors: 400, detector: optimum, links: [{tx_corr: 0}, {tx_corr: 0.7}, {rx_corr: 0.7}, *both]}
    expect: [10.69, 11.66, 11.83, 12.95]
    error: 0.075
  n3 high:
    about: One end, at 16 dB.
    claim: Correlation at the transmitter costs less at a high SNR (Fig. 2.9).
    holds: yes
    rate: cer
    offset: 2.8787
    scenario: {<<: *optimum, snr: 16, errors: 200, links: [{tx_corr: 0.7}, {rx_corr: 0.7}]}
    expect: [5.5e-4, 9.3e-4]
    error: [0.135, 0.104]
  n4:
    <<: *crossing
    about: The same with a line of sight.
    claim: Correlation costs 3.5 dB at K = 1, and nothing at K = 100 (Fig. 2.11).
    scenario: {<<: *optimum, links: [{k_factor: 1}, {<<: *both, k_factor: 1}, {k_factor: 100}, {<<: *both, k_factor: 100}]}
    expect: [10.09, 13.87, 8.61, 8.70]
  n5:
    <<: *crossing
    about: Against ML, at a correlation of 0.7. The gains are 2.5, 1.4 and 0.6 dB.
    claim: The optimum receiver gains 2.5 dB with 2 pilots, 3 dB with 4, and 1 dB with the best number (Fig. 2.12).
    holds: partly
    offset: [3.0103, 2.944, 2.944, 2.8787, 2.8787, 2.5062]
    scenario:
      <<: [*both, *optimum]
      detector: [optimum, ml]
      links: [{detector: genie}, *p2, {name: 4 pilots}, {<<: *p16, name: "16 pilots, ml", detector: ml}]
    expect: [12.45, 12.99, 15.49, 12.95, 14.38, 13.52]
  n6:
    about: The trained receiver, at the second point of N1.
    claim: It equals the optimum receiver (Fig. 2.12).
    holds: yes
    rate: cer
    offset: 2.8787
    scenario: {<<: *narrow, detector: [trained, "trained:window=10"], links: [*both]}
    expect: [4.998e-2, 5.013e-2]
    error: 0.014
  n7:
    <<: *crossing
    about: Statistics like those of the thesis's measured channels, with 2 pilots.
    claim: The optimum receiver is 0.4 to 0.5 dB from the genie, and ML 2.5 to 2.7 dB behind it (Figs. 2.15 to 2.17).
    offset: [3.0103, 2.944, 2.944]
    scenario:
      <<: *optimum
      grid: preamble:data_symbols=130,repeats=1,orthogonal=true
      links: [{k_factor: 0.0316, rx_corr: 0.35, tx_corr: 0.03, detector: [genie, optimum, ml]}]
    expect: [10.51, 10.98, 13.59]
  n8:
    about: Eight receive antennas and K = 10, at 2 dB.
    claim: From worst to best come ML, MMSE, quasi-optimum, optimum and the genie (Fig. 2.13).
    holds: yes
    rate: cer
    offset: [2.8787, 2.8787, 2.8787, 2.8787, 2.8787, 3.0103]
    scenario: {<<: *narrow, n_rx: 8, snr: 2, detector: [ml, mmse, smoothed, quasi, optimum, genie], links: [{<<: *both, k_factor: 10}]}
    expect: [0.4328, 0.1439, 0.1096, 8.04e-2, 5.72e-2, 3.76e-2]
    error: [0.009, 0.019, 0.023, 0.027, 0.032, 0.04]
  n9:
    about: Frames of 5 symbols at 4 dB. An exhaustive search gives 0.091 and 0.114.
    claim: The Viterbi search is optimum.
    holds: partly
    rate: cer
    offset: [1.549, 3.0103]
    scenario:
      <<: *narrow
      snr: 4
      k_factor: 1
      links:
        - {grid: "preamble:data_symbols=5,repeats=1,orthogonal=true", detector: optimum}
        - {grid: "preamble:data_symbols=5,repeats=0", detector: blind}
    expect: [0.109, 0.177]
    error: [0.09, 0.068]
  b1: &blind
    about: Frames of 24 symbols in all, at K = 1. The throughputs cross at 6.0 dB.
    claim: The blind receiver has the best throughput above 6.4 dB (Fig. 2.21).
    holds: yes
    rate: cer
    offset: [3.0103, 2.6324, 2.2185]
    scenario: &short
      <<: *narrow
      snr: [6, 10]
      k_factor: 1
      detector: optimum
      links:
        - {name: blind, grid: "preamble:data_symbols=24,repeats=0", detector: blind}
        - &b2 {name: 2 pilots, grid: "preamble:data_symbols=22,repeats=1,orthogonal=true"}
        - &b4 {name: 4 pilots, grid: "preamble:data_symbols=20,repeats=2,orthogonal=true"}
    expect: [0.1414, 4.155e-2, 6.43e-2, 5.48e-3, 6.25e-2, 5.40e-3]
    error: [0.012, 0.024, 0.019, 0.067, 0.019, 0.068]
  b2:
    <<: *blind
    about: The same at a low SNR. Throughput is 2 (1 - CER) times the share of data, so 2 pilots stay ahead.
    claim: 4 pilots beat 2 below -3 dB.
    holds: no
    offset: [2.6324, 2.2185]
    scenario: {<<: *short, snr: [-5, -4], errors: 200000, links: [*b2, *b4]}
    expect: [0.9911, 0.9755, 0.9907, 0.9748]
    error: [0.0005, 0.0008, 0.0005, 0.0008]
  b3:
    <<: *blind
    about: The same at K = 10 and 4 dB.
    claim: With a strong line of sight the blind receiver is always best (Figs. 2.22, 2.23).
    scenario: {<<: *short, snr: 4, k_factor: 10, errors: 10000}
    expect: [0.211, 0.219, 0.231]
    error: 0.01
  o1 k0: &ofdm
    about: Coded Alamouti over OFDM in Rayleigh fading, without correlation and with 0.7.
    claim: The optimum receiver is 0.7 dB from the genie, and ML over 3 dB behind it (Figs. 3.4, 3.5).
    holds: yes
    rate: cer
    at: 1e-2
    scenario: &wide
      code: qpsk-64-alamouti
      n_rx: 2
      grid: ht40
      profile: bessel
      delay_spread: 15.915e-9
      snr: 0
      errors: 100
      detector: [genie, "optimum:rank=8", ml]
      links: [{tx_corr: 0}, *both]
    expect: [5.95, 6.77, 9.97, 8.19, 8.94, 12.37]
    error: 0.15
  o1 k1:
    slow: yes
    <<: *ofdm
    about: At K = 1, with trained receivers too. Training on 10 frames loses 0.6 to 0.8 dB.
    claim: The gaps are 0.5 to 0.7 and 3.5 dB, and training loses a few tenths (Figs. 3.6, 3.7).
    holds: partly
    scenario: &trained
      <<: *wide
      k_factor: 1
      detector: [genie, "optimum:rank=8", ml, "trained:rank=8,window=10", "trained:rank=8,window=100"]
    expect: [4.77, 5.33, 8.79, 5.94, 5.41, 9.48, 10.16, 13.48, 10.93, 10.25]
  o1 k10:
    slow: yes
    <<: *ofdm
    about: At K = 10, alike.
    claim: The gaps are 0.2 and 3.5 to 4 dB, and training loses a few tenths (Figs. 3.8, 3.9).
    holds: partly
    scenario: {<<: *trained, k_factor: 10}
    expect: [1.19, 1.34, 4.81, 2.06, 1.53, 3.38, 3.61, 7.25, 4.38, 3.85]
  o2:
    about: All five receivers, at 3, 6 and 2 dB.
    rate: cer
    scenario:
      <<: *wide
      errors: 1000
      detector: [genie, ml, "optimum:rank=8", "pilots-first:rank=8", "smoothed:rank=8"]
      links: [{snr: 3}, {<<: *both, k_factor: 1, snr: 6}, {<<: *both, k_factor: 10, snr: 2}]
    expect: [8.85e-2, 0.6132, 0.1264, 0.1100, 0.1167, 7.71e-2, 0.3536, 0.1000, 9.15e-2, 9.66e-2, 4.12e-2, 0.6345, 4.73e-2, 4.63e-2, 4.75e-2]
    error: [0.032, 0.008, 0.026, 0.028, 0.028, 0.035, 0.014, 0.03, 0.032, 0.031, 0.048, 0.008, 0.045, 0.045, 0.045]
  o3:
    slow: yes
    <<: *ofdm
    about: The rank of the spectral approximation, and the two cheaper receivers.
    claim: A rank of 4 loses up to 1 dB, and 16 equals 8 (Figs. 3.4, 3.5).
    scenario: {<<: *wide, detector: ["optimum:rank=4", "optimum:rank=16", "pilots-first:rank=8", "smoothed:rank=8"]}
    expect: [7.20, 6.76, 6.48, 6.57, 10.27, 8.94, 8.71, 8.77]
left_out:
  - {what: N7 on the thesis's own measurements, why: They are not available.}
  - {what: N9's exhaustive search, why: It is no receiver of the module. A unit test runs it with pilots.}
  - {what: O3's floor at 15 and 25 dB, why: The reference has only 14 to 23 errors.}
  - {what: O4, why: It gives run times. The benchmarks have ours.}
  - {what: The exact vector, why: "It is a unit test, and no result."}
