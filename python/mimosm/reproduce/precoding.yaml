title: Precoding
source: Yu Fu, *Transmitter Precoding for Interference Mitigation in Closed-Loop MIMO OFDM Systems*, 2009
results:
  r1:
    about: Unordered THP, 4x4 with 16-QAM, against its closed form.
    scenario: &thp {codebook: smx-4tx-16qam, n_rx: 4, snr: 10:10:30, errors: 4000, precoder: "thp:ordering=none,wrap_all=true"}
    expect: [1.9531e-1, 2.7839e-2, 2.7949e-3]
  r2 r4:
    about: Ordered THP and its baselines.
    claim: THP is best, and the SVD comes close to linear precoding (Fig. 2.2).
    holds: yes
    scenario:
      <<: *thp
      snr: [20, 30]
      precoder: ["thp:wrap_all=true", "thp:wrap_all=true,ordering=sorted", thp, "thp:wrap_all=true,method=mmse", vblast, svd, zf]
    expect: [1.39e-2, 7.3e-4, 1.49e-2, 9.9e-4, 1.19e-2, 5.6e-4, 7.04e-3, 1.9e-4, 3.07e-2, 2.1e-3, 4.16e-2, 7.1e-3, 6.87e-2, 7.8e-3]
    error: [0.005, 0.025, 0.005, 0.025, 0.005, 0.025, 0.01, 0.06, 0.01, 0.04, 0.005, 0.005, 0.015, 0.015]
  r5:
    about: The same with QPSK at 10 dB.
    claim: THP beats V-BLAST.
    holds: no
    scenario: {<<: *thp, codebook: smx-4tx-qpsk, snr: 10, precoder: ["thp:wrap_all=true", vblast]}
    expect: [9.15e-2, 6.72e-2]
    error: 0.005
  r6:
    about: One antenna with OFDM and an offset of 0.3 subcarriers, at 20 dB, against the closed forms without one.
    claim: The interference between subcarriers is removed (Fig. 3.1).
    holds: yes
    scenario: &ofdm
      codebook: smx-1tx-qpsk
      n_rx: 1
      ofdm: "64:16"
      profile: 0@-4.9/1@-2.4/2@-15.2/3@-12.4/4@-27.6/5@-18.4
      samp_rate: 1
      snr: 20
      errors: 1000
      links: [{offsets: 0.3, precoder: [none, "thp:wrap_all=true"]}]
    expect: [4.926e-3, 9.014e-3]
  r7:
    about: THP over OFDM with offsets, 2x2 at 20 dB and 2x4 at 10 dB, against the closed forms without any.
    claim: The offsets cost nothing (Fig. 3.4).
    holds: yes
    scenario: &offsets
      <<: *ofdm
      codebook: smx-2tx-qpsk
      precoder: thp:ordering=none,wrap_all=true
      links: [{n_rx: 2, offsets: [0.1, 0.3]}, {n_rx: 4, offsets: [0.1, 0.3, -0.2, 0.15], snr: 10}]
    expect: [1.0672e-2, 7.389e-3]
  r8:
    about: The 2x2 link with correlation at both ends.
    claim: The loss is marginal (Fig. 3.5).
    holds: partly
    scenario: {<<: *offsets, n_rx: 2, offsets: [0.1, 0.3], links: [{tx_corr: 0.3, rx_corr: 0.3}, {tx_corr: 0.7, rx_corr: 0.7}]}
    expect: [1.23e-2, 3.58e-2]
    error: 0.02
  r9:
    about: Four users with offsets, at 20 dB. Sweeps approximate the exact correction.
    claim: The interference between users and subcarriers is removed (Fig. 4.3).
    holds: yes
    scenario:
      snr: 20
      errors: 1000
      links:
        - link: ["downlink:ordering=none", "downlink:ordering=none,sweeps=1", "downlink:ordering=none,sweeps=2", "downlink:ordering=none,sweeps=4", "downlink:ordering=vblast"]
        - {codebook: smx-4tx-qpsk, n_rx: 4, precoder: zf}
    expect: [1.1449e-2, 2.82e-2, 1.50e-2, 1.16e-2, 3.5e-3, 1.94e-2]
    error: [0, 0.02, 0.02, 0.02, 0.03, 0.02]
  r11:
    about: Four users and eight antennas. Our users estimate their gains, from 64 pilots.
    claim: THP beats linear precoding (Fig. 4.4).
    holds: no
    scenario:
      codebook: smx-4tx-qpsk
      n_rx: 4
      snr: [10, 15]
      errors: 100
      max_codewords: 5e6
      precoder: ["downlink:n_tx=8,ordering=none,pilots=64,block=64", "zf:n_tx=8", "downlink:n_tx=8,pilots=64,block=64"]
    expect: [4.505e-3, 7.06e-5, 1.69e-3, 8.8e-6, 1.98e-3, 4.3e-6]
    error: [0, 0, 0.01, 0.105, 0.005, 0.075]
  r12:
    about: Limited feedback, 4x2 at 15 dB, and no feedback at 2x2.
    claim: A larger codebook is better (Fig. 5.2).
    holds: yes
    scenario: &limited
      codebook: smx-2tx-qpsk
      n_rx: 2
      snr: 15
      errors: 1000
      links: [{precoder: ["limited:n_tx=4", "limited:n_tx=4,size=32"]}, {precoder: none, detector: zf}]
    expect: [4.15e-4, 4.61e-4, 2.891e-2]
    error: [0.03, 0.03, 0]
  r13:
    about: THP on the chosen word, with QPSK at 15 dB and 16-QAM at 22 dB.
    claim: THP beats linear precoding.
    holds: yes
    scenario:
      <<: *limited
      links:
        - {precoder: "limited-thp:n_tx=4,wrap_all=true"}
        - {codebook: smx-2tx-16qam, snr: 22, precoder: ["limited-thp:n_tx=4,wrap_all=true", "limited:n_tx=4"]}
    expect: [3.6e-4, 1.2e-4, 3.1e-4]
    error: [0.035, 0.04, 0.03]
  r14:
    about: One word for eight subcarriers. The loss depends on the delays, which here are 0 to 5 samples.
    claim: Interpolation loses 2.5 dB (Fig. 5.2).
    holds: partly
    at: 1e-4
    gaps: yes
    scenario:
      <<: *ofdm
      codebook: smx-2tx-qpsk
      n_rx: 2
      errors: 150
      links: [{precoder: ["limited:n_tx=4", "limited:n_tx=4,group=8,interpolate=true", "limited:n_tx=4,group=8"]}]
    expect: [~16.8, 1, 4]
    error: 0.5
  r15:
    about: The rules for choosing a word, 3x2 at 20 dB. The gaps at 1e-4 are 0 and 0.4 dB.
    claim: MMSE is 0.6 dB ahead of the least singular value, and 1.8 dB of the mutual information (Fig. 5.4).
    holds: no
    scenario: {<<: *limited, snr: 20, links: [{precoder: ["limited:n_tx=3", "limited:n_tx=3,rule=msv", "limited:n_tx=3,rule=mmi"]}]}
    expect: [2.85e-4, 2.82e-4, 3.42e-4]
    error: 0.05
  r16:
    about: Alamouti's code against zero-forcing multiplexing, at 2x4.
    claim: Alamouti's code gains 3 dB (Fig. 5.5).
    holds: no
    at: 1e-4
    scenario: {n_rx: 4, snr: 0, errors: 1000, links: [{codebook: alamouti-qpsk}, {codebook: smx-2tx-qpsk, detector: zf}]}
    expect: [7.59, 16.33]
  r17:
    about: Alamouti's code with limited feedback, 4x2 at 5 dB.
    scenario: {<<: *limited, codebook: alamouti-qpsk, snr: 5, links: [{precoder: "limited:n_tx=4"}]}
    expect: 2.70e-3
    error: 0.01
  r18:
    about: The link of R15 with correlated antennas.
    claim: The loss is small (Fig. 5.6).
    holds: yes
    scenario: {<<: *limited, snr: 20, links: [{tx_corr: ring@0.4, rx_corr: ring@0.45, precoder: "limited:n_tx=3,correlated=true"}]}
    expect: 3.3e-4
    error: 0.055
  r19:
    about: Alamouti's code at 2x2 and 10 dB, with correlated paths.
    claim: The error rate rises with the correlation (Fig. 6.1).
    holds: yes
    scenario: &paths {<<: *ofdm, codebook: alamouti-qpsk, n_rx: 2, snr: 10, links: [{precoder: none, path_corr: [0, 0.5, 0.9]}]}
    expect: [1.0387e-3, 2.4790e-3, 1.0323e-2]
  r20:
    about: Covariance precoding of a rate-1/2 code with 16-QAM, 4x2 with a spacing of 0.25 wavelengths.
    claim: It gains 1 dB (Fig. 6.4).
    holds: yes
    at: 1e-4
    scenario: &half {codebook: ostbc-4tx-r12-16qam, n_rx: 2, snr: 0, errors: 1000, tx_corr: ring@0.25, precoder: [none, covariance]}
    expect: [15.21, 14.05]
  r20 4x4:
    about: The same at 4x4, with half a wavelength.
    claim: It gains 0.5 dB (Fig. 6.4).
    holds: yes
    at: 1e-4
    gaps: yes
    scenario: {<<: *half, n_rx: 4, tx_corr: ring@0.5}
    expect: [~10.3, -0.34]
  r21:
    about: Covariance precoding of Alamouti's code, 2x2 at 10 dB. The gain is small.
    claim: It gains (Figs. 6.5, 6.6).
    holds: yes
    scenario: {<<: *paths, errors: 2000, links: [{tx_corr: ring@0.25, precoder: [none, covariance], path_corr: [0, 0.9]}]}
    expect: [1.3502e-3, 1.1483e-2, 1.2962e-3, 1.0018e-2]
  r22:
    about: The switch between Alamouti's code and multiplexing, 2x2 at 14 dB. The two modes never cross.
    claim: The switch beats both modes, which cross at 13 dB (Fig. 6.7).
    holds: partly
    scenario: &switch
      n_rx: 2
      snr: 14
      tx_corr: ring@0.25
      errors: 2000
      links:
        - {codebook: [alamouti-16qam, smx-2tx-qpsk], precoder: covariance}
        - {codebook: smx-2tx-qpsk, precoder: [switch, "switch:rule=cheap"]}
    expect: [5.359e-3, 7.9e-3, 3.3e-3, 4.3e-3]
    error: [0, 0.015, 0.015, 0.015]
  r23:
    about: The same at 1e-5. Union bounds give gaps of 0.3 and 0.7 dB.
    claim: The cheap rule gains 1 dB, and the full rule 1.5 dB more.
    holds: no
    at: 1e-5
    gaps: yes
    scenario:
      <<: *switch
      errors: 200
      links: [{codebook: alamouti-16qam, precoder: [covariance, "switch:rule=cheap", switch]}]
    expect: [~23, -0.27, -0.69]
  r24:
    about: Mean feedback with a correlation from 0.9 to 1, at 10 dB. The thesis's rule is snr.
    claim: Its switch is best and gains 1.5 dB, and mean feedback alone has a floor (Fig. 7.6).
    holds: no
    scenario: &mean
      snr: 10
      errors: 1000
      codebook: alamouti-qpsk
      n_rx: 2
      tx_corr: ring@0.5
      links: [{precoder: covariance}, {link: ["stale:rule=beam", "stale:rule=snr", "stale:rule=chernoff"]}]
    expect: [1.1376e-3, 5.2e-4, 1.07e-3, 5.1e-4]
    error: [0, 0.015, 0.015, 0.015]
  r25:
    about: Mean feedback with correlations of 0.998 and 0.9. It gains 2.3 and 0.5 dB at 1e-3.
    claim: It gains 0.4 dB at the first, and loses much at the second (Fig. 7.3).
    holds: no
    scenario: {<<: *mean, links: [{precoder: "mean:rule=beam", doppler: 1, feedback_delay: [0.014238, 0.10196]}]}
    expect: [2.3e-4, 8.6e-4]
    error: [0.025, 0.01]
  r26:
    about: The mean SNR with mean feedback, over that with covariance precoding.
    claim: It is above 1 for a correlation above 0.8 (Fig. 7.1).
    holds: yes
    compute: mean_snr_ratios
    expect: [1.25, 1.43, 1.52, 1.62]
    error: 0.003
left_out:
  - {what: R6 without correction, why: The simulated receivers always take out their offsets.}
  - {what: R10, why: "Its System 1 factors the whole band as one matrix, which the module does not do."}
  - {what: R14 with ITU's delays, why: The reference is rough there (9 and 15 dB).}
