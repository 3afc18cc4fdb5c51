# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_cdl_channel
label: CDL Channel
category: '[MIMO]/Channel'
flags: [python]
parameters:
- {id: stats, label: CDL, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: real, default: '0'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: seed, label: Seed, dtype: int, default: '0', hide: part}
- {id: fft_size, label: FFT size for csi, dtype: int, default: '0', hide: '${ ''none'' if fft_size else ''part'' }'}
- {id: subcarriers, label: Subcarriers, dtype: raw, default: None, hide: '${ ''part'' if fft_size else ''all'' }'}
- id: remove_latency
  label: Remove latency
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if fft_size else 'all' }
inputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input tx'', stats, ''n_tx'') }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', stats, ''n_rx'') }'}
- {label: csi, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx }', optional: true}
asserts: ['${ isinstance(stats, mimosm.cdl) }', '${ stats.doppler <= stats.samp_rate / 2 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ 0 <= seed < 2**64 }', '${ 0 <= fft_size <= 65536 }', '${ not fft_size or subcarriers is None or 1 <= len(subcarriers) <= fft_size }', '${ not fft_size or subcarriers is None or all(int(k) == k and -fft_size / 2 <= k < fft_size for k in subcarriers) }', '${ not fft_size or (fft_size if subcarriers is None else len(subcarriers)) * stats.n_rx * stats.n_tx <= 2**22 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.cdl_channel(${stats}, noise_var=${noise_var}, hold=${hold}, seed=${seed}, fft_size=${fft_size}, subcarriers=${ 'None' if str(fft_size) == '0' else '%s if %s else None' % (subcarriers, fft_size) }, remove_latency=${remove_latency})
  callbacks: ['set_noise_var(${noise_var})', 'set_doppler((${stats}).doppler)']
documentation: |-
  A clustered delay line channel between two antenna panels, with noise: y = Hx + n.

  Input:
    tx: One port per transmit antenna.

  Output:
    rx: One port per receive antenna.
    csi (optional): The true matrix H[rx][tx], row by row, one for each hold. For a multipath channel it is the response at 0 Hz, unless an FFT size is set.

  Parameters:
    CDL: What the channel is like. Give the ID of a MIMO CDL Description block.
    Noise variance: The noise variance per receive antenna. It is 1 / SNR, so write 10**(-snr_db/10).
    Hold: Samples for which the channel stays the same; 0 is for ever. A detector on the csi port needs the same value.
    Seed: The same seed gives the same fading and noise.
    FFT size for csi: Unless it is 0, csi is the frequency response, with a matrix per subcarrier for each hold. The hold is then an OFDM symbol with its prefix. The range is 0 to 65536.
    Subcarriers: The FFT bins to report, which may be negative. None is all, in FFT order.
    Remove latency: Takes the phase ramp of stats.latency out of the response, as an OFDM demodulator with that delay does for the signal.
file_format: 1
