id: mimosm_ofdm_demodulator
label: MIMO OFDM Demodulator
category: '[MIMO]/Frame'
flags: [python]

parameters:
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: fft_size
  label: FFT size
  dtype: int
  default: '128'
- id: prefix
  label: Cyclic prefix
  dtype: raw
  default: '32'
- id: subcarriers
  label: Subcarriers
  dtype: raw
  default: 'None'
- id: delay
  label: Delay (samples)
  dtype: real
  default: '0'

inputs:
- label: in
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'in', n_rx) }

outputs:
- label: out
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'out', n_rx) }

asserts:
- ${ 1 <= n_rx <= 64 }
- ${ 1 <= fft_size <= 65536 }
- ${ abs(delay) <= fft_size }
- ${ 'each prefix is from 0 to fft_size' and mimosm.ofdm_modulator(1, fft_size, prefix) }
- ${ 'the subcarriers are different bins from -fft_size/2 to fft_size - 1' and mimosm.ofdm_modulator(1, fft_size, 0, subcarriers) }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.ofdm_demodulator(${n_rx}, ${fft_size}, ${prefix}, ${subcarriers}, ${delay})

documentation: |-
  Removes the cyclic prefix and takes the FFT, for each antenna. The transform is unitary, so the SNR of an element is 1 / noise variance.

  Input:
    in: samples, from the start of a prefix on. A frame_start tag on the first port realigns.

  Output:
    out: the elements of each symbol, in the order of Subcarriers.

  Parameters:
    RX antennas: 1 to 64.
    FFT size: 1 to 65536.
    Cyclic prefix: samples, or a list of lengths that repeats, such as [10] + [9]*6.
    Subcarriers: the ID of a MIMO Pilot Grid block, or a list of FFT bins, which may be negative. The other bins, such as DC and the guard bands, are dropped. None is all, from -FFT size/2 up.
    Delay: the samples by which the signal is late, within the prefix. Its phase ramp is removed. Behind a Kronecker Channel give stats.latency, or an estimator will expect the wrong delays.

file_format: 1
