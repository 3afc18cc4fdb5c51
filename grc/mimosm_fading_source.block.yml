# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_fading_source
label: Fading Source
category: '[MIMO]/Channel'
flags: [python]
parameters:
- {id: stats, label: Statistics, dtype: raw}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: seed, label: Seed, dtype: int, default: '0', hide: part}
- {id: fft_size, label: FFT size, dtype: int, default: '0', hide: '${ ''none'' if fft_size else ''part'' }'}
- {id: subcarriers, label: Subcarriers, dtype: raw, default: None, hide: '${ ''part'' if fft_size else ''all'' }'}
- id: remove_latency
  label: Remove latency
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if fft_size else 'all' }
outputs:
- {label: csi, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx }'}
asserts: ['${ isinstance(stats, (mimosm.channel_stats, mimosm.cdl)) }', '${ stats.doppler <= stats.samp_rate / 2 }', '${ 0 <= hold < 2**31 }', '${ 0 <= seed < 2**64 }', '${ 0 <= fft_size <= 65536 }', '${ not fft_size or subcarriers is None or 1 <= len(subcarriers) <= fft_size }', '${ not fft_size or subcarriers is None or all(int(k) == k and -fft_size / 2 <= k < fft_size for k in subcarriers) }', '${ not fft_size or (fft_size if subcarriers is None else len(subcarriers)) * stats.n_rx * stats.n_tx <= 2**22 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.fading_source(${stats}, hold=${hold}, seed=${seed}, fft_size=${fft_size}, subcarriers=${ 'None' if str(fft_size) == '0' else '%s if %s else None' % (subcarriers, fft_size) }, remove_latency=${remove_latency})
  callbacks: ['set_doppler((${stats}).doppler)']
documentation: |-
  The matrices of a Kronecker or CDL Channel with the same parameters, without a signal. Use it with Apply Channel when the transmitter needs the channel too. In Python, process(count) gives the matrices of that many holds.

  Output:
    csi: The matrix H[rx][tx], row by row, one for each hold. For a multipath channel it is the response at 0 Hz, unless an FFT size is set.

  Parameters:
    Statistics: What the channel is like. Give the ID of a MIMO Channel Statistics or MIMO CDL Description block.
    Hold: Samples from one matrix to the next. With 0 the stream ends after one.
    Seed: The same seed gives the same fading.
    FFT size: Unless it is 0, csi is the frequency response, with a matrix per subcarrier for each hold. The hold is then an OFDM symbol with its prefix. The range is 0 to 65536.
    Subcarriers: The FFT bins to report, which may be negative. None is all, in FFT order.
    Remove latency: Takes the phase ramp of stats.latency out of the response, as an OFDM demodulator with that delay does for the signal.
file_format: 1
