title: Enhanced spatial modulation
source: Chien-Chun Cheng, *MIMO Signal Design, Channel Estimation, and Symbol Detection*, 2016, chapter 6
results:
  e1: &gains
    about: 2TX4b against SM, SMX and QSM, with ML and four receive antennas.
    claim: ESM gains 1.5 dB over SM, and equals SMX and QSM (Fig. 6.12).
    holds: yes
    rate: cer
    at: 1e-3
    gaps: yes
    scenario: &four {n_rx: 4, snr: 0, errors: 1000, codebook: [esm-2tx4b, sm-2tx-8psk, smx-2tx-qpsk, qsm-2tx-qpsk]}
    expect: [12.1, 1.4, 0.0, 0.1]
    error: 0.1
  e2:
    <<: *gains
    about: 2TX6b, alike.
    claim: ESM gains nearly 3 dB over SM, over 1 dB over SMX and 2 dB over QSM (Fig. 6.13).
    scenario: {<<: *four, codebook: [esm-2tx6b, sm-2tx-32qam, smx-2tx-8psk, qsm-2tx-16qam]}
    expect: [16.1, 2.8, 1.4, 2.1]
  e3:
    <<: *gains
    about: 2TX8b, alike.
    claim: ESM gains 5 dB over SM and 4 dB over QSM, and loses 1 dB to SMX (Fig. 6.14).
    holds: partly
    scenario: {<<: *four, codebook: [esm-2tx8b, sm-2tx-128qam, smx-2tx-16qam, qsm-2tx-64qam]}
    expect: [20.8, 4.1, -1.1, 2.9]
  e4:
    <<: *gains
    about: 2TX9b, alike.
    claim: ESM gains 6 dB over SM and 4 dB over QSM, and loses 0.8 dB to SMX (Fig. 6.15).
    scenario: {<<: *four, codebook: [esm-2tx9b, sm-2tx-256qam, smx-2tx-16qam-32qam, qsm-2tx-128qam]}
    expect: [22.7, 5.5, -1.2, 3.6]
  e5:
    <<: *gains
    about: 4TX6b, alike. SMX always has two antennas.
    claim: ESM gains 3 dB over SM and 4 dB over SMX, and equals QSM (Fig. 6.16).
    scenario: {<<: *four, codebook: [esm-4tx6b, sm-4tx-16qam, smx-2tx-8psk, qsm-4tx-qpsk]}
    expect: [13.7, 2.9, 3.8, -0.2]
  e6:
    <<: *gains
    about: 4TX8b, alike.
    claim: ESM gains 6 dB over SM, and 3 dB over SMX and QSM (Fig. 6.17).
    holds: partly
    scenario: {<<: *four, codebook: [esm-4tx8b, sm-4tx-64qam, smx-2tx-16qam, qsm-4tx-16qam]}
    expect: [16.9, 5.4, 2.8, 2.8]
  e7:
    <<: *gains
    about: 4TX10b, alike.
    claim: ESM gains over 7.5 dB over SM, 3 dB over SMX and 5 dB over QSM (Fig. 6.18).
    scenario: {<<: *four, codebook: [esm-4tx10b, sm-4tx-256qam, smx-2tx-32qam, qsm-4tx-64qam]}
    expect: [20.3, 7.9, 2.6, 4.7]
  e8:
    <<: *gains
    about: 4TX11b, alike.
    claim: ESM gains 9 dB over SM, 3 dB over SMX and 5 dB over QSM (Fig. 6.19).
    at: 1e-2
    scenario: {<<: *four, codebook: [esm-4tx11b, sm-4tx-512qam, smx-2tx-32qam-64qam, qsm-4tx-128qam]}
    expect: [19.0, 8.8, 2.7, 5.2]
  e9:
    about: The bit error rate of 2TX4b.
    claim: ESM gains 1.5 dB over SM, and equals SMX (Fig. 6.11).
    holds: yes
    at: 1e-4
    scenario: {<<: *four, codebook: [esm-2tx4b, sm-2tx-8psk, smx-2tx-qpsk]}
    expect: [13.5, 14.85, 13.4]
    error: 0.1
  e10 bounds:
    about: The gain over SM in dB, from the union bounds at a CER of 1e-3.
    claim: With 8 and 16 receive antennas, 2TX4b gains 2.0 and 2.3 dB, and 4TX6b 3.6 and 3.8 dB (Fig. 6.20).
    holds: no
    compute: esm_gains
    expect: [1.60, 1.73, 1.81, 3.31, 3.45, 3.54]
  e10 2tx: &plain
    about: 2TX4b with 16 receive antennas, simulated.
    rate: cer
    at: 1e-3
    gaps: yes
    scenario: {<<: *four, n_rx: 16, codebook: [esm-2tx4b, sm-2tx-8psk]}
    expect: [~3, 1.76]
    error: 0.1
  e10 4tx:
    <<: *plain
    about: 4TX6b, alike.
    scenario: {<<: *four, n_rx: 16, codebook: [esm-4tx6b, sm-4tx-16qam]}
    expect: [~3.9, 3.42]
  e11: &types
    <<: *plain
    about: Types 1 and 2 against MSM, at 10 bits with eight receive antennas.
    claim: They gain 0.6 and 1.3 dB (Fig. 6.21).
    holds: yes
    scenario: {<<: *four, n_rx: 8, codebook: [msm-10, esm-type1-10, esm-type2-10]}
    expect: [14.4, -0.5, -1.4]
    error: 0.075
  e11 type3: &third
    <<: *types
    about: Type 3 has two slots, so MSM's errors are counted per two slots too.
    claim: It gains 1.8 dB (Fig. 6.21).
    at: [5e-4, 1e-3]
    scenario: {<<: *four, n_rx: 8, errors: 500, codebook: [msm-10, esm-type3-10]}
    expect: [~15, -1.8]
  e12:
    <<: *types
    about: Types 1 and 2 at 14 bits, with 16 receive antennas.
    claim: They gain 0.9 and 1.9 dB (Fig. 6.22).
    holds: no
    scenario: {<<: *four, n_rx: 16, errors: 500, codebook: [msm-14, esm-type1-14, esm-type2-14]}
    expect: [16.4, -0.6, -1.6]
  e12 type3:
    <<: *third
    about: Type 3, alike.
    claim: It gains 2.2 dB (Fig. 6.22).
    scenario: {<<: *four, n_rx: 16, errors: 500, codebook: [msm-14, esm-type3-14]}
    expect: [~16.9, -2.05]
  e13:
    <<: *types
    about: Types 1 and 2 at 10 bits, with 16 receive antennas.
    claim: They reach 80% of their gains in energy, which would be 0.8 and 1.5 dB (Fig. 6.23).
    holds: no
    scenario: {<<: *four, n_rx: 16, errors: 500, codebook: [msm-10, esm-type1-10, esm-type2-10]}
    expect: [~10, -0.56, -1.32]
  e13 type3:
    <<: *third
    about: Type 3, alike.
    claim: It reaches 80% of its gain in energy, or 1.8 dB (Fig. 6.23).
    scenario: {<<: *four, n_rx: 16, errors: 500, codebook: [msm-10, esm-type3-10]}
    expect: [~10.5, -1.78]
  anchors:
    about: Codeword error rates near 1e-3.
    rate: cer
    scenario: &anchors
      errors: 2000
      n_rx: 4
      links:
        - {codebook: esm-2tx4b, snr: 11}
        - {codebook: esm-2tx6b, snr: 15}
        - {codebook: esm-2tx8b, snr: 20}
        - {codebook: esm-2tx9b, snr: 22}
        - {codebook: esm-4tx6b, snr: 13}
        - {codebook: esm-4tx8b, snr: 16}
        - {codebook: esm-4tx10b, snr: 20}
        - {codebook: [esm-4tx11b, sm-4tx-64qam], snr: 22}
        - {codebook: [smx-2tx-16qam, qsm-4tx-16qam], snr: 19}
        - {codebook: msm-10, n_rx: 8, snr: 14}
        - {codebook: esm-type1-10, n_rx: 8, snr: 13}
        - {codebook: esm-type2-10, n_rx: 8, snr: 12}
        - {codebook: esm-type3-10, n_rx: 8, snr: 13}
        - {codebook: msm-14, n_rx: 16, snr: 16}
        - {codebook: esm-type1-14, n_rx: 16, snr: 15}
        - {codebook: [esm-type2-14, esm-type3-14], n_rx: 16, snr: 14}
    expect: [2.24e-3, 2.40e-3, 1.82e-3, 1.67e-3, 1.65e-3, 2.00e-3, 1.28e-3, 1.17e-3, 1.22e-3, 1.65e-3,
             1.72e-3, 1.51e-3, 2.64e-3, 3.25e-3, 1.35e-3, 1.84e-3, 2.58e-3, 2.98e-3, 3.75e-3]
    error: &errors [0.015, 0.029, 0.033, 0.035, 0.035, 0.032, 0.039, 0.041, 0.041, 0.035,
                    0.034, 0.047, 0.036, 0.032, 0.05, 0.052, 0.044, 0.041, 0.037]
  anchors ber:
    about: The bit error rates of the same links.
    scenario: *anchors
    expect: [6.4e-4, 8.0e-4, 4.3e-4, 3.6e-4, 6.1e-4, 8.1e-4, 4.1e-4, 3.4e-4, 2.0e-4, 2.6e-4,
             4.4e-4, 2.6e-4, 6.0e-4, 9.1e-4, 2.4e-4, 1.6e-4, 4.5e-4, 6.0e-4, 7.8e-4]
    error: *errors
  anchors bounds:
    about: Their union bounds.
    compute: esm_bounds
    expect: [2.418e-3, 2.680e-3, 1.962e-3, 1.820e-3, 1.770e-3, 2.083e-3, 1.378e-3, 1.310e-3, 1.348e-3,
             1.884e-3, 1.816e-3, 1.622e-3, 2.864e-3, 3.547e-3, 1.813e-3, 2.794e-3, 3.104e-3]
left_out:
  - {what: Type 3 against MSM's errors per single slot, why: "It compares unlike error rates, and gives about 0.5 dB less."}
