# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_channel_stats
label: MIMO Channel Statistics
category: '[MIMO]/Channel'
flags: [show_id, python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '4'}
- {id: n_rx, label: RX antennas, dtype: int, default: '4'}
- {id: tx_corr, label: TX correlation, dtype: raw, default: '0', hide: '${ ''part'' if str(tx_corr) == ''0'' else ''none'' }'}
- {id: rx_corr, label: RX correlation, dtype: raw, default: '0', hide: '${ ''part'' if str(rx_corr) == ''0'' else ''none'' }'}
- {id: k_factor, label: K factor (linear), dtype: real, default: '0', hide: '${ ''none'' if k_factor else ''part'' }'}
- {id: doppler, label: Doppler (Hz), dtype: real, default: '0'}
- id: profile
  label: Delay profile
  dtype: enum
  default: flat
  options: [flat, epa, eva, etu, vehicular-b, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, bessel, custom]
  option_labels: [Flat, EPA, EVA, ETU, Vehicular B, TDL-A, TDL-B, TDL-C, TDL-D, TDL-E, Bessel, Own paths]
- {id: samp_rate, label: Sample rate, dtype: real, default: samp_rate}
- {id: delay_spread, label: Delay spread (s), dtype: real, default: 100e-9, hide: '${ ''none'' if profile.startswith((''tdl'', ''bessel'')) else ''all'' }'}
- {id: delays, label: Delays (s), dtype: raw, default: '[0, 1e-6]', hide: '${ ''none'' if profile == ''custom'' else ''all'' }'}
- {id: powers_db, label: Powers (dB), dtype: raw, default: '[0, -3]', hide: '${ ''none'' if profile == ''custom'' else ''all'' }'}
- {id: los, label: Line-of-sight matrix, dtype: raw, default: None, hide: '${ ''part'' if k_factor or profile in (''tdl-d'', ''tdl-e'') else ''all'' }'}
- {id: los_doppler, label: Line-of-sight shift, dtype: raw, default: None, hide: '${ ''part'' if k_factor or profile in (''tdl-d'', ''tdl-e'') else ''all'' }'}
- {id: path_corr, label: Path correlation, dtype: real, default: '0', hide: '${ ''all'' if profile == ''flat'' else ''part'' }'}
- {id: link_powers, label: Link powers, dtype: raw, default: None, hide: '${ ''part'' if link_powers is None else ''none'' }'}
- {id: link_dopplers, label: Link Dopplers, dtype: raw, default: None, hide: '${ ''part'' if link_dopplers is None else ''none'' }'}
value: ${ mimosm.channel_stats(n_tx, n_rx, tx_corr, rx_corr, k_factor, doppler, mimosm.delay_profile(delays, powers_db) if profile == 'custom' else profile, samp_rate, delay_spread if profile.startswith(('tdl', 'bessel')) else 0, los, los_doppler, path_corr, link_powers, link_dopplers) }
templates:
  imports: from gnuradio import mimosm
  callbacks: ['self.set_${id}(self.get_${id}().with_doppler(${doppler}))']
  var_make: self.${id} = ${id} = mimosm.channel_stats(${n_tx}, ${n_rx}, ${tx_corr}, ${rx_corr}, ${k_factor}, ${doppler}, ${ 'mimosm.delay_profile(%s, %s)' % (delays, powers_db) if profile == 'custom' else '"%s"' % profile }, ${samp_rate}, ${ delay_spread if profile.startswith(('tdl', 'bessel')) else 0 }, ${los}, ${los_doppler}, ${path_corr}, ${link_powers}, ${link_dopplers})
documentation: |-
  What a fading channel is like. The links have a mean power of 1. Only the Doppler frequency can change while a flowgraph runs.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes n_tx, n_rx, tx_corr, rx_corr, los, link_powers, link_dopplers, k_factor, doppler, los_doppler, path_corr, profile, samp_rate, delays, powers, latency.

  Parameters:
    TX antennas: The transmit antennas.
    RX antennas: The receive antennas.
    TX correlation: A number r for r^|i-j|; a matrix; "low", "medium" or "high" of 3GPP; or mimosm.linear_array(spacing, angle, spread).
    RX correlation: The same at the receiver.
    K factor (linear): Line-of-sight power over scattered power, linear. 0 is Rayleigh fading, except that TDL-D and TDL-E keep their own factor.
    Doppler (Hz): The largest shift of the Jakes spectrum in Hz, up to half the sample rate. 0 is block fading, with a new draw for each hold.
    Delay profile: A name from profile_names(), or a delay_profile. Delays need not be whole samples. If any is not, the channel adds a latency of up to 15 samples.
    Sample rate: Samples per second.
    Delay spread (s): The rms delay of a TDL or Bessel profile, in seconds. 0 is 100 ns.
    Delays (s): The delay of each path of a custom profile.
    Powers (dB): The relative power of each of those paths.
    Line-of-sight matrix: The line-of-sight matrix [n_rx, n_tx], at any scale. None is all ones.
    Line-of-sight shift: The Doppler shift of the line of sight over the largest, from -1 to 1. None is 0, or 0.7 for TDL-D and TDL-E.
    Path correlation: The paths m and n have this correlation to the power |m-n|. The estimators do not take it.
    Link powers: The powers [n_rx, n_tx] at any scale, or one for each transmit antenna. None is equal.
    Link Dopplers: In the same form, each link's share of the Doppler frequency, at most 1. Links that differ in it must be uncorrelated.
file_format: 1
