label: MIMO Channel Statistics
base: false
help: What a fading channel is like. The links have a mean power of 1. Only the Doppler frequency
  can change while a flowgraph runs.
cpp: make_stats(...)

parameters:
  n_tx: {initial: 4, range: false}
  n_rx: {initial: 4, range: false}
  tx_corr:
    type: correlation
    default: 0
    label: TX correlation
    hide: ${ 'part' if str(tx_corr) == '0' else 'none' }
    help: A number r for r^|i-j|; a matrix; "low", "medium" or "high" of 3GPP; or mimosm.linear_array(spacing,
      angle, spread).
  rx_corr:
    type: correlation
    default: 0
    label: RX correlation
    hide: ${ 'part' if str(rx_corr) == '0' else 'none' }
    help: The same at the receiver.
  k_factor:
    type: real
    default: 0
    label: K factor (linear)
    hide: ${ 'none' if k_factor else 'part' }
    help: Line-of-sight power over scattered power, linear. 0 is Rayleigh fading, except that
      TDL-D and TDL-E keep their own factor.
  doppler:
    default: 0
    label: Doppler (Hz)
    help: The largest shift of the Jakes spectrum in Hz, up to half the sample rate. 0 is block
      fading, with a new draw for each hold.
  profile:
    type: profile
    dtype: enum
    default: flat
    label: Delay profile
    options:
      flat: Flat
      epa: EPA
      eva: EVA
      etu: ETU
      vehicular-b: Vehicular B
      tdl-a: TDL-A
      tdl-b: TDL-B
      tdl-c: TDL-C
      tdl-d: TDL-D
      tdl-e: TDL-E
      bessel: Bessel
      custom: Own paths
    help: A name from profile_names(), or a delay_profile. Delays need not be whole samples. If
      any is not, the channel adds a latency of up to 15 samples.
  samp_rate:
  delay_spread:
    type: real
    default: 0
    initial: 100e-9
    label: Delay spread (s)
    hide: ${ 'none' if profile.startswith(('tdl', 'bessel')) else 'all' }
    help: The rms delay of a TDL or Bessel profile, in seconds. 0 is 100 ns.
  delays:
    argument: false
    type: any
    initial: '[0, 1e-6]'
    label: Delays (s)
    hide: ${ 'none' if profile == 'custom' else 'all' }
    help: The delay of each path of a custom profile.
  powers_db:
    argument: false
    type: any
    initial: '[0, -3]'
    label: Powers (dB)
    hide: ${ 'none' if profile == 'custom' else 'all' }
    help: The relative power of each of those paths.
  los:
    type: optional array
    default: null
    label: Line-of-sight matrix
    hide: ${ 'part' if k_factor or profile in ('tdl-d', 'tdl-e') else 'all' }
    help: The line-of-sight matrix [n_rx, n_tx], at any scale. None is all ones.
  los_doppler:
    type: optional real
    default: null
    label: Line-of-sight shift
    hide: ${ 'part' if k_factor or profile in ('tdl-d', 'tdl-e') else 'all' }
    help: The Doppler shift of the line of sight over the largest, from -1 to 1. None is 0, or
      0.7 for TDL-D and TDL-E.
  path_corr:
    type: real
    default: 0
    label: Path correlation
    hide: ${ 'all' if profile == 'flat' else 'part' }
    help: The paths m and n have this correlation to the power |m-n|. The estimators do not take
      it.
  link_powers:
    type: optional array
    default: null
    label: Link powers
    hide: ${ 'part' if link_powers is None else 'none' }
    help: The powers [n_rx, n_tx] at any scale, or one for each transmit antenna. None is equal.
  link_dopplers:
    type: optional array
    default: null
    label: Link Dopplers
    hide: ${ 'part' if link_dopplers is None else 'none' }
    help: In the same form, each link's share of the Doppler frequency, at most 1. Links that
      differ in it must be uncorrelated.

attribute: self.values().$name
attributes:
  n_tx: int
  n_rx: int
  tx_corr:
    returns: NDArray[np.complex128]
    cpp: to_numpy(self.values().tx_corr, self.n_tx(), self.n_tx())
  rx_corr:
    returns: NDArray[np.complex128]
    cpp: to_numpy(self.values().rx_corr, self.n_rx(), self.n_rx())
  los:
    returns: NDArray[np.complex128]
    cpp: to_numpy(self.values().los, self.n_rx(), self.n_tx())
  link_powers:
    returns: NDArray[np.float64]
    cpp: to_numpy(self.values().link_powers, self.n_rx(), self.n_tx())
    help: With the mean 1.
  link_dopplers:
    returns: NDArray[np.float64]
    cpp: to_numpy(self.values().link_dopplers, self.n_rx(), self.n_tx())
  k_factor: float
  doppler: float
  los_doppler: float
  path_corr: float
  profile: str
  samp_rate: float
  delays:
    returns: NDArray[np.float64]
    cpp: to_numpy(self.values().delays, self.values().n_paths)
    help: In seconds.
  powers:
    returns: NDArray[np.float64]
    cpp: to_numpy(self.values().powers, self.values().n_paths)
    help: Linear, with the sum 1.
  latency: {returns: int, help: Samples that the channel adds to every delay.}

methods:
  lte_models:
    static: true
    parameters:
      n_tx: {default: 2}
      n_rx: {default: 2}
      samp_rate:
    returns: list[channel_stats]
    help: '27 models to choose from: EPA, EVA and ETU; at 18.5, 278 and 556 Hz; with low, medium
      and high correlation. The last varies fastest.'
  profile_names:
    static: true
    returns: list[str]
    help: The names of the delay profiles.
  with_doppler:
    parameters:
      doppler: {default: required}
    returns: channel_stats
    help: The same channel at another speed.
  __str__: {returns: str, cpp: caption(self)}
  __repr__: {returns: str, cpp: describe(self)}

companion:
  value: ${ mimosm.channel_stats(n_tx, n_rx, tx_corr, rx_corr, k_factor, doppler, mimosm.delay_profile(delays,
    powers_db) if profile == 'custom' else profile, samp_rate, delay_spread if profile.startswith(('tdl',
    'bessel')) else 0, los, los_doppler, path_corr, link_powers, link_dopplers) }
  var_make: self.${id} = ${id} = mimosm.channel_stats(${n_tx}, ${n_rx}, ${tx_corr}, ${rx_corr},
    ${k_factor}, ${doppler}, ${ 'mimosm.delay_profile(%s, %s)' % (delays, powers_db) if profile
    == 'custom' else '"%s"' % profile }, ${samp_rate}, ${ delay_spread if profile.startswith(('tdl',
    'bessel')) else 0 }, ${los}, ${los_doppler}, ${path_corr}, ${link_powers}, ${link_dopplers})
  callbacks:
  - self.set_${id}(self.get_${id}().with_doppler(${doppler}))
