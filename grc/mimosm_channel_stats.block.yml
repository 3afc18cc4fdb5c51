id: mimosm_channel_stats
label: MIMO Channel Statistics
category: '[MIMO]/Channel'
flags: [show_id, python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '4'
- id: n_rx
  label: RX antennas
  dtype: int
  default: '4'
- id: tx_corr
  label: TX correlation
  dtype: raw
  default: '0'
  hide: ${ 'part' if str(tx_corr) == '0' else 'none' }
- id: rx_corr
  label: RX correlation
  dtype: raw
  default: '0'
  hide: ${ 'part' if str(rx_corr) == '0' else 'none' }
- id: k_factor
  label: K factor (linear)
  dtype: real
  default: '0'
  hide: ${ 'none' if k_factor else 'part' }
- id: doppler
  label: Doppler (Hz)
  dtype: real
  default: '0'
- id: profile
  label: Delay profile
  dtype: enum
  default: flat
  options: [flat, epa, eva, etu, vehicular-b, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, bessel, custom]
  option_labels: [Flat, EPA, EVA, ETU, Vehicular B, TDL-A, TDL-B, TDL-C, TDL-D, TDL-E, Bessel, Own paths]
- id: delay_spread
  label: Delay spread (s)
  dtype: real
  default: 100e-9
  hide: ${ 'none' if profile.startswith(('tdl', 'bessel')) else 'all' }
- id: delays
  label: Delays (s)
  dtype: raw
  default: '[0, 1e-6]'
  hide: ${ 'none' if profile == 'custom' else 'all' }
- id: powers_db
  label: Powers (dB)
  dtype: raw
  default: '[0, -3]'
  hide: ${ 'none' if profile == 'custom' else 'all' }
- id: samp_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: los
  label: Line-of-sight matrix
  dtype: raw
  default: None
  hide: ${ 'part' if k_factor or profile in ('tdl-d', 'tdl-e') else 'all' }
- id: los_doppler
  label: Line-of-sight shift
  dtype: raw
  default: None
  hide: ${ 'part' if k_factor or profile in ('tdl-d', 'tdl-e') else 'all' }
- id: path_corr
  label: Path correlation
  dtype: real
  default: '0'
  hide: ${ 'all' if profile == 'flat' else 'part' }
- id: link_powers
  label: Link powers
  dtype: raw
  default: None
  hide: ${ 'part' if link_powers is None else 'none' }
- id: link_dopplers
  label: Link Dopplers
  dtype: raw
  default: None
  hide: ${ 'part' if link_dopplers is None else 'none' }

value: ${ mimosm.channel_stats(n_tx, n_rx, tx_corr, rx_corr, k_factor, doppler,
  mimosm.delay_profile(delays, powers_db) if profile == 'custom' else profile, samp_rate,
  delay_spread if profile.startswith(('tdl', 'bessel')) else 0, los, los_doppler, path_corr,
  link_powers, link_dopplers) }

templates:
  imports: from gnuradio import mimosm
  var_make: |-
    self.${id} = ${id} = mimosm.channel_stats(${n_tx}, ${n_rx}, ${tx_corr}, ${rx_corr}, ${k_factor}, ${doppler}, ${ 'mimosm.delay_profile(%s, %s)' % (delays, powers_db) if profile == 'custom' else '"%s"' % profile }, ${samp_rate}, ${ delay_spread if profile.startswith(('tdl', 'bessel')) else 0 }, ${los}, ${los_doppler}, ${path_corr}, ${link_powers}, ${link_dopplers})
  callbacks:
  - self.set_${id}(self.get_${id}().with_doppler(${doppler}))

documentation: |-
  What a fading channel is like. Put this block's ID into the Statistics field of a channel. The links have a mean power of 1. Only the Doppler frequency can change while the flowgraph runs.

  Input, Output: none. The variable has attributes such as n_tx, n_rx, doppler and latency.

  Parameters:
    TX antennas, RX antennas: 1 to 64.
    TX correlation, RX correlation: a number r for r^|i-j|; a matrix; "low", "medium" or "high" (3GPP, with the quotes); or mimosm.linear_array(spacing, angle, spread), in wavelengths and degrees.
    K factor: line-of-sight power over scattered power. 0 is Rayleigh fading, except that TDL-D and TDL-E keep their own factor.
    Doppler: the largest shift of the Jakes spectrum, up to half the sample rate. 0 is block fading, with a new draw for each hold.
    Delay profile: delays need not be whole samples. If any is not, the channel adds a latency of up to 15 samples.
    Delay spread: the rms delay of a TDL or Bessel profile.
    Line-of-sight matrix: [RX antenna][TX antenna], at any scale. None is all ones.
    Line-of-sight shift: its Doppler shift over the largest, from -1 to 1. None is 0, or 0.7 for TDL-D and TDL-E.
    Path correlation: p for p^|m-n| between the paths m and n. The estimators do not take it.
    Link powers: [RX antenna][TX antenna] at any scale, or one for each TX antenna. None is equal.
    Link Dopplers: alike, as shares of the Doppler frequency. Links that differ in it must be uncorrelated.

file_format: 1
