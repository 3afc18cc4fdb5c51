title: Decision feedback for spatial modulation
source: Mir Rejaul Karim, *Decision Feedback Scheme for Spatial Modulation*, 2019
results:
  a1:
    about: 2x1 at 20 dB. The rows are a known channel, the references alone, the published clustering, and hard and soft refinement.
    scenario: &five
      codebook: sm-2tx-bpsk
      n_rx: 1
      snr: 20
      errors: 1000
      detector: [ml, "cbdfb:passes=0", "cbdfb:mode=cluster", "cbdfb:mode=hard", cbdfb]
    expect: [8.4e-3, 1.68e-2, 1.23e-2, 1.20e-2, 1.19e-2]
    error: [0.03, 0.025, 0.035, 0.035, 0.035]
  a2:
    about: 2x2 at 10 dB.
    scenario: {<<: *five, n_rx: 2, snr: 10}
    expect: [9.1e-3, 3.00e-2, 2.02e-2, 1.33e-2, 1.28e-2]
    error: [0.02, 0.015, 0.025, 0.03, 0.03]
  a3:
    about: 4x2 at 15 dB.
    scenario: {<<: *five, codebook: sm-4tx-bpsk, n_rx: 2, snr: 15}
    expect: [2.49e-3, 9.4e-3, 7.2e-3, 4.1e-3, 3.8e-3]
    error: [0.025, 0.02, 0.03, 0.035, 0.035]
  a4:
    about: 4x4 at 8 dB.
    scenario: &a4 {<<: *five, codebook: sm-4tx-bpsk, n_rx: 4, snr: 8}
    expect: [1.88e-3, 1.69e-2, 1.49e-2, 3.1e-3, 2.76e-3]
    error: [0.025, 0.01, 0.025, 0.03, 0.03]
  a5:
    about: 2x4 at 8 dB.
    scenario: {<<: *five, n_rx: 4, snr: 8, errors: 300}
    expect: [7.9e-4, 7.8e-3, 3.4e-3, 1.0e-3, 1.0e-3]
    error: [0.045, 0.025, 0.075, 0.07, 0.075]
  a6:
    about: 2x4 with QPSK at 10 dB. Here and in the next two, the clustering is worse than the references alone.
    scenario: {<<: *five, codebook: sm-2tx-qpsk, n_rx: 4, snr: 10, errors: 300}
    expect: [3.8e-4, 4.0e-3, 1.56e-2, 6.1e-4, 5.5e-4]
    error: [0.06, 0.03, 0.035, 0.1, 0.105]
  a7:
    about: 8x8 at 5 dB.
    scenario: {<<: *five, codebook: sm-8tx-bpsk, n_rx: 8, snr: 5}
    expect: [4.6e-4, 1.76e-2, 4.72e-2, 2.6e-3, 1.5e-3]
    error: [0.065, 0.015, 0.015, 0.05, 0.065]
  a8:
    about: Pairs of five antennas, 5x8 at 5 dB.
    scenario: {<<: *five, codebook: pairs-5tx-bpsk, n_rx: 8, snr: 5}
    expect: [2.67e-3, 3.71e-2, 6.84e-2, 5.4e-3, 4.4e-3]
    error: [0.025, 0.01, 0.015, 0.02, 0.025]
  baselines:
    about: Differential SM at the points of A3 and A4, STBC-SM at 8 dB, and SSK from one reference at 10 dB.
    scenario:
      errors: 2000
      links:
        - {codebook: dsm-4tx-qpsk, n_rx: 2, snr: 15}
        - {codebook: dsm-4tx-qpsk, n_rx: 4, snr: 8}
        - {codebook: stbcsm-4tx-bpsk, n_rx: 2, snr: 8}
        - {codebook: ssk-2tx, n_rx: 2, snr: 10, detector: "cbdfb:passes=0"}
    expect: [6.2e-3, 8.0e-3, 3.87e-3, 1.901e-2]
    error: [0.025, 0.02, 0.025, 0]
  bounds:
    about: Union bounds on the bit error rate. They are exact for SSK.
    compute: sm_bounds
    expect: [5.528e-3, 1.901e-2, 9.0919e-3, 1.8907e-3, 1.474e-2]
  r1:
    about: The clustering against differential SM, at the points of A1, A2 and A5.
    claim: With two transmit antennas they are alike (Fig. 3.8).
    holds: yes
    scenario:
      errors: 1000
      codebook: [sm-2tx-bpsk, dsm-2tx-bpsk-qpsk]
      detector: cbdfb:mode=cluster
      links: [{n_rx: 1, snr: 20}, {n_rx: 2, snr: 10}, {n_rx: 4, snr: 8}]
    expect: [1.23e-2, 1.27e-2, 2.02e-2, 2.02e-2, 3.4e-3, 3.63e-3]
    error: [0.035, 0.01, 0.025, 0.01, 0.075, 0.02]
  r2:
    about: With four transmit antennas, at 20 and 12 dB. At 4x4 the gap is about 1 dB.
    claim: The clustering leads with one receive antenna, and else is under 0.5 dB behind (Fig. 3.10).
    holds: partly
    scenario:
      errors: 400
      codebook: [sm-4tx-bpsk, dsm-4tx-qpsk]
      detector: cbdfb:mode=cluster
      links: [{n_rx: 1, snr: 20}, {n_rx: 4, snr: 12}]
    expect: [2.76e-2, 3.50e-2, 8.0e-4, 3.4e-4]
    error: [0.02, 0.02, 0.08, 0.06]
  r3:
    about: 2x2 against pilot-aided SM, which averages 11 blocks of pilots, or takes one.
    claim: Pilot-aided SM is 2 dB ahead (Fig. 3.12).
    holds: partly
    at: 1e-4
    scenario: &two
      codebook: sm-2tx-bpsk
      n_rx: 2
      snr: 0
      errors: 100
      max_codewords: 1e8
      links:
        - {detector: "cbdfb:mode=cluster"}
        - {grid: "psam:length=11", estimator: "ls:interpolation=mean", errors: 50, max_codewords: 3e7}
        - {detector: "cbdfb:passes=0,block=8"}
    expect: [23.0, 20.8, 23.4]
    error: 0.25
  r4:
    about: The clustering's squared error per entry, over the noise variance.
    claim: QPSK has ten times BPSK's error at 10 dB; the floors are 0.06 to 0.1, and higher at 2x2 than at 4x4 (Figs. 3.2, 3.4).
    holds: partly
    compute: cluster_errors
    expect: [0.412, 0.039, 0.032, 0.066]
    error: [0.025, 0.002, 0, 0]
  r5:
    about: The bound with the simulated error. The true rates are 1.2e-2, 7.2e-3 and 3.6e-4.
    claim: It is a tight upper bound (Figs. 3.6, 3.7).
    holds: no
    compute: cluster_bounds
    expect: [9.1e-3, 3.2e-3, 1.27e-4]
    error: [1e-4, 3e-5, 2e-6]
  r6:
    about: The clustering at 2x4 with QPSK.
    claim: Its diversity is 2, and not 4 (Fig. 4.6).
    holds: yes
    scenario: {codebook: sm-2tx-qpsk, n_rx: 4, snr: [15, 20], detector: "cbdfb:mode=cluster", errors: 100, max_codewords: 1e8}
    expect: [1.0e-3, 8e-5]
    error: [0.18, 0.34]
  r7:
    about: The clustering with eight receive antennas, at 11 dB; and with blocks of 256, at 9 dB.
    claim: SM with BPSK leads, then pairs, then SM with QPSK (Figs. 4.7 to 4.9).
    holds: yes
    scenario:
      n_rx: 8
      errors: 60
      links:
        - {codebook: [sm-8tx-bpsk, pairs-5tx-bpsk, sm-4tx-qpsk], snr: 11, detector: "cbdfb:mode=cluster"}
        - {codebook: [sm-16tx-bpsk, pairs-7tx-bpsk], snr: 9, detector: "cbdfb:mode=cluster,block=256"}
    expect: [5.8e-5, 2.0e-4, 1.7e-2, 4.0e-4, 1.7e-3]
    error: [0.28, 0.16, 0.05, 0.25, 0.13]
  r8:
    about: Soft refinement against the clustering.
    at: 1e-3
    scenario:
      snr: 0
      errors: 200
      detector: [cbdfb, "cbdfb:mode=cluster"]
      links: [{codebook: sm-4tx-bpsk, n_rx: 4}, {codebook: [sm-8tx-bpsk, pairs-5tx-bpsk], n_rx: 8}, {codebook: sm-2tx-qpsk, n_rx: 4}]
    expect: [9.3, 11.7, 5.3, 8.7, 6.5, 9.6, ~9.3, 15]
    error: 0.25
  r8 2x2:
    about: The same at 2x2, with a known channel too.
    at: 1e-4
    scenario: {<<: *two, links: [{detector: [ml, cbdfb, "cbdfb:mode=cluster"]}]}
    expect: [20.5, 21.2, 23.0]
    error: 0.25
  r9:
    about: The clustering's passes and blocks, at the point of A4.
    scenario:
      <<: *a4
      detector: ["cbdfb:mode=cluster,passes=1", "cbdfb:mode=cluster,passes=10", "cbdfb:mode=cluster,block=16", "cbdfb:mode=cluster,block=256"]
    expect: [1.62e-2, 1.56e-2, 3.9e-2, 9.9e-3]
    error: [0.025, 0.035, 0.01, 0.085]
  r10:
    about: On the channel [1 1; 1 -1] the clustering fails even at 30 dB.
    scenario: {link: ["hadamard:mode=cluster", "hadamard:mode=soft"], snr: 30, errors: 4000, max_codewords: 1e6}
    expect: [0.36, ~]
    error: 0.02
  r11:
    about: A phase that grows over the frame, at the point of A4. Ours turns the references too, which lowers the rates a little.
    scenario: {<<: *a4, phase_ramp: [30, 60], detector: ["cbdfb:mode=cluster", cbdfb]}
    expect: [0.043, 0.20, 0.004, 0.023]
    error: 0.03
  r13:
    about: The clustering's multiply-adds per symbol.
    claim: They are 32, 104, 160 and 368 (Tables 3.2, 4.2).
    holds: yes
    compute: cluster_operations
    expect: [32, 104, 160, 368]
left_out:
  - {what: R1's rates of antenna and symbol bits, why: The simulator counts all bits together.}
  - {what: "R9 with four blocks of references, and R12", why: "Each frame of the receiver stands alone, with one block of references."}
  - {what: The worked case, why: "It is a unit test, and no result."}
