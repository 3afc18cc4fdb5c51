title: Channel estimation and robust detection
source: Chien-Chun Cheng, *MIMO Signal Design, Channel Estimation, and Symbol Detection*, 2016, chapters 3 and 4
results:
  r1 r2:
    about: The reduced-rank estimator's squared error in dB, for 8x8 antennas and 20 rays around 30 degrees.
    claim: One order across the antennas is best (Fig. 3.2).
    holds: yes
    compute: reduced_rank_errors
    expect: [-13.40, -13.45, -26.83, -26.82, -28.68, -28.68, -27.49, -27.48, -21.68, -21.70, -39.01, -39.01, -47.45, -47.44]
    error: [0.05, 0, 0.05, 0, 0.05, 0, 0.05, 0, 0.05, 0, 0.05, 0, 0.05, 0]
  r3:
    about: Its gain in dB over least squares, with the best orders.
    claim: It gains 10 to 15 dB, and more with a short prefix (Fig. 3.1).
    holds: yes
    compute: reduced_rank_gains
    expect: [21.7, 19.9, 19.0, 17.4, 19.5, 16.9, 16.5, 14.5]
  r4:
    about: The share of windows that ten iterations from the direction 0 leave over 1 dB worse than a direct estimate.
    claim: The iteration mostly converges within three steps.
    holds: no
    compute: stalled_iterations
    expect: [0.90, 0.96, 0.90]
    error: [0.027, 0.018, 0.027]
  r5 r6:
    about: A beam by rounding the direction, against a search of 64 words. The dB are for a symbol error rate of 1e-3.
    claim: With one stream, rounding loses under 1 dB and errs by under one index (Fig. 3.3).
    holds: yes
    compute: beam_choices
    expect: [-5.87, -5.83, 0.20, 17.92, 4.0, 11.08, 11.11, 0.14]
    error: [0.15, 0.15, 0.01, 0.2, 0.01, 0.2, 0.2, 0.01]
  d1 d2:
    about: The LMMSE estimator's error on one LTE resource block, at 100 Hz over EVA and at 556 Hz over ETU.
    compute: lmmse_errors
    expect: [4.354e-2, 7.652e-3, 1.149e-3, 9.649e-2, 2.006e-2, 5.796e-3, 2.8848e-3, 2.9159e-3]
  d3:
    about: Two QPSK streams on that block, over EVA.
    claim: In white noise the robust metric gains little (Fig. 4.2).
    holds: yes
    scenario: &a
      codebook: smx-2tx-qpsk
      channel: {n_rx: 2, profile: eva, doppler: 100, tx_corr: 0.215, rx_corr: -0.304}
      grid: lte:pilot_power=0.5
      snr: 15:5:25
      errors: 400
      links: [{detector: [robust, opt, mismatched]}, {estimator: perfect}]
    expect: [1.17e-2, 1.83e-3, 2.40e-4, 1.17e-2, 1.83e-3, 2.40e-4, 1.18e-2, 1.84e-3, 2.40e-4, 5.07e-3, 5.71e-4, 6.2e-5]
    error: [0.01, 0.02, 0.05, 0.01, 0.02, 0.05, 0.01, 0.02, 0.05, 0.02, 0.04, 0.09]
  d4:
    about: With a noise correlation of 0.9, at 15 dB. Whitening alone gives the gain.
    offset: 2.7875
    scenario: {<<: *a, snr: 15, noise_corr: 0.9, links: [{detector: [robust, opt, mismatched, whitened]}]}
    expect: [9.84e-4, 9.84e-4, 4.28e-3, 1.02e-3]
    error: [0.03, 0.03, 0.02, 0.03]
  d4 gain:
    about: The same link.
    claim: The robust metric gains 4 dB (Fig. 4.3).
    holds: yes
    at: 1e-3
    offset: 2.7875
    scenario: {<<: *a, noise_corr: 0.9, links: [{detector: [robust, mismatched]}]}
    expect: [15.0, 19.0]
    error: 0.1
  d5:
    about: The floor of interpolation, at 40 dB and 556 Hz over ETU.
    scenario:
      <<: *a
      snr: 40
      links: [{profile: etu, doppler: 556, detector: [robust, opt, mismatched]}]
    expect: [2.94e-4, 3.06e-4, 3.10e-4]
    error: 0.05
  d6:
    about: Alamouti's code, pair by pair, at 10 dB. The robust metric gains nothing.
    scenario: {snr: 10, errors: 1000, link: ["pairs:detector=robust", "pairs:detector=mismatched", "pairs:detector=ml,estimator=perfect"]}
    expect: [4.06e-3, 4.07e-3, 1.28e-3]
    error: [0.02, 0.02, 0.04]
  p1:
    about: The exact pairwise error probability of two Alamouti sequences, with 12 pilots.
    claim: The robust metric gains 1 dB (Fig. 4.4).
    holds: yes
    compute: pairwise_12_pilots
    expect: [1.590e-3, 6.783e-4, 1.21]
  p2:
    about: With 8 pilots.
    claim: It gains 2 dB (Fig. 4.5).
    holds: yes
    compute: pairwise_8_pilots
    expect: [2.734e-3, 7.542e-4, 1.87]
  p3:
    about: With 12 pilots of half the energy.
    claim: It gains 4 dB (Fig. 4.6).
    holds: no
    compute: pairwise_weak_pilots
    expect: [4.050e-3, 8.061e-4, 2.38]
  p4:
    about: With 8 pilots, at 556 Hz over ETU.
    claim: The robust and the optimal metric are equal.
    holds: no
    compute: pairwise_fast
    expect: [1.332e-3, 1.138e-3, ~]
  b1:
    about: True statistics, the worst case, and a choice among three models, at 25 dB.
    scenario: {<<: *a, snr: 25, links: [{detector: robust, estimator: [lmmse, "lmmse:models=worst", "lmmse:models=typical"]}]}
    expect: [2.62e-4, 8.82e-3, 7.60e-4]
    error: [0.07, 0.01, 0.04]
  b2:
    about: The choice against the worst case. The gain is larger than claimed.
    claim: The choice gains 7 dB (Fig. 4.7).
    holds: partly
    at: 1e-3
    scenario: {<<: *a, links: [{detector: robust, estimator: ["lmmse:models=worst", "lmmse:models=typical"]}]}
    expect: [37.8, 24.2]
    error: 0.2
  b3:
    about: A choice from one frame, and from four.
    claim: Four frames gain 3 dB more.
    holds: no
    at: 1e-4
    scenario: {<<: *a, errors: 200, links: [{detector: robust, estimator: ["lmmse:models=typical", "lmmse:models=typical,model_frames=4"]}]}
    expect: [30.7, 30.7]
    error: 0.3
  b4:
    about: The choice against true statistics. None of the three models is near this channel.
    claim: The choice is within 1 dB of true statistics (section 4.5).
    holds: no
    at: 1e-3
    gaps: yes
    scenario: {<<: *a, links: [{detector: robust, estimator: [lmmse, "lmmse:models=typical"]}]}
    expect: [21.7, 2.5]
    error: 0.2
  b5:
    about: A choice among 27 models, at 20 dB.
    scenario: {<<: *a, snr: 20, links: [{detector: robust, estimator: ["lmmse:models=lte", lmmse]}]}
    expect: [2.49e-3, 1.73e-3]
    error: 0.04
  b6:
    about: When the channel is one of the three models, at 20 dB.
    scenario:
      <<: *a
      snr: 20
      channel: {n_rx: 2, profile: epa, doppler: 18.5}
      links: [{detector: robust, estimator: ["lmmse:models=typical", lmmse]}]
    expect: 8.4e-4
    error: 0.07
left_out:
  - {what: "B1, B5 and B6 with the joint choice, or without its determinant", why: The detector chooses from the pilots alone. The joint choice differs by 6% at most.}
  - {what: R4 with one polynomial, why: The reference has no value for it.}
  - {what: The fixed vector, why: "It is a unit test, and no result."}
