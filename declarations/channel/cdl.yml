label: MIMO CDL Description
base: false
help: A clustered delay line channel of 3GPP TR 38.901 between two antenna panels. It drives a CDL
  channel and both fading sources. Estimators take its attribute stats; in Companion, write
  (ID).stats. Only the Doppler frequency can change while a flowgraph runs.
cpp: make_cdl(...)

parameters:
  profile:
    type: choice
    initial: c
    label: Profile
    options: {a: CDL-A, b: CDL-B, c: CDL-C, d: CDL-D, e: CDL-E}
    help: D and E have a line of sight.
  base:
    type: panel
    initial: mimosm.panel(1, 2, (45, -45), "sector")
    label: Base station
    help: The base station's antennas.
  terminal:
    type: panel
    initial: mimosm.panel(1, 1, (0, 90))
    label: Terminal
    help: The terminal's antennas.
  delay_spread:
    type: real
    initial: 100e-9
    label: Delay spread (s)
    help: The rms delay, in seconds up to 0.001. 0 is a flat channel.
  doppler:
    default: 0
    label: Doppler (Hz)
    help: The terminal's speed over the wavelength, in Hz. 0 is block fading, with new rays for
      each hold. Otherwise a run keeps its rays, so average over seeds.
  direction:
    type: array
    default: [0, 90]
    label: Direction (degrees)
    hide: ${ 'none' if doppler else 'part' }
    help: The azimuth of the terminal's travel, or the azimuth and the zenith, in degrees. The
      azimuth 0 leads away from the base station.
  uplink:
    type: bool
    default: false
    label: Uplink
    help: The terminal transmits. With the same seed, H is the transpose of the downlink's.
  samp_rate:
  k_factor:
    type: real
    default: 0
    label: K factor (linear)
    hide: ${ 'part' if profile in 'de' else 'all' }
    help: For D and E, the line of sight's power over all scattered power, linear. 0 keeps the
      table's.
  normalise:
    type: bool
    default: true
    label: Normalise
    hide: part
    help: Scales the mean link power from the attribute gain to 1.
  aod:
    type: optional array
    default: null
    label: Departure azimuth
    hide: part
    help: The mean and the spread to which the rays' azimuths at the base station are scaled, in
      degrees. None keeps the table's.
  aoa: {type: optional array, default: null, label: Arrival azimuth, hide: part, help: The same at the terminal.}
  zod:
    type: optional array
    default: null
    label: Departure zenith
    hide: part
    help: The same for the zeniths at the base station.
  zoa:
    type: optional array
    default: null
    label: Arrival zenith
    hide: part
    help: The same for the zeniths at the terminal.

attribute: self.given().$name
attributes:
  profile: str
  base: {returns: panel, cpp: panel(self.given().base)}
  terminal: {returns: panel, cpp: panel(self.given().terminal)}
  delay_spread: float
  doppler: float
  direction: {returns: 'tuple[float, float]', cpp: as_tuple(self.given().direction)}
  uplink: bool
  samp_rate: float
  k_factor: {returns: float, cpp: self.given().scaling.k_factor}
  normalise: {returns: bool, cpp: self.given().scaling.normalise}
  aod: {returns: 'tuple[float, float] | None', cpp: 'wanted(self, MIMOSM_AOD)'}
  aoa: {returns: 'tuple[float, float] | None', cpp: 'wanted(self, MIMOSM_AOA)'}
  zod: {returns: 'tuple[float, float] | None', cpp: 'wanted(self, MIMOSM_ZOD)'}
  zoa: {returns: 'tuple[float, float] | None', cpp: 'wanted(self, MIMOSM_ZOA)'}
  n_tx: {returns: int, cpp: self.n_tx()}
  n_rx: {returns: int, cpp: self.n_rx()}
  stats:
    returns: channel_stats
    cpp: self.stats()
    help: The nearest Kronecker channel. An estimator that takes it is mismatched.
  gain:
    returns: float
    cpp: self.values().gain
    help: The mean link power that the elements' patterns and polarisations give, linear.
  angles:
    returns: dict[str, tuple[float, float]]
    cpp: resulting_angles(self)
    help: The mean and the spread that result for aod, aoa, zod and zoa, in degrees.
  delays:
    returns: NDArray[np.float64]
    cpp: to_numpy(self.stats()->values().delays, self.stats()->values().n_paths)
    help: In seconds.
  latency:
    returns: int
    cpp: self.stats()->values().latency
    help: Samples that the channel adds to every delay.

methods:
  with_doppler:
    parameters:
      doppler: {default: required}
    returns: cdl
    help: The same channel at another speed.
  __str__: {returns: str, cpp: caption(self)}
also: compare_by_arguments(type)

companion:
  value: ${ mimosm.cdl(profile, base, terminal, delay_spread, doppler, direction, uplink, samp_rate,
    k_factor if profile in 'de' else 0, normalise, aod, aoa, zod, zoa) }
  var_make: self.${id} = ${id} = mimosm.cdl("${profile}", ${base}, ${terminal}, ${delay_spread},
    ${doppler}, ${direction}, ${uplink}, ${samp_rate}, ${ k_factor if profile in ('d', 'e') else 0 },
    ${normalise}, ${aod}, ${aoa}, ${zod}, ${zoa})
  callbacks:
  - self.set_${id}(self.get_${id}().with_doppler(${doppler}))
