# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_cdl
label: MIMO CDL Description
category: '[MIMO]/Channel'
flags: [show_id, python]
parameters:
- id: profile
  label: Profile
  dtype: enum
  default: c
  options: [a, b, c, d, e]
  option_labels: [CDL-A, CDL-B, CDL-C, CDL-D, CDL-E]
- {id: base, label: Base station, dtype: raw, default: 'mimosm.panel(1, 2, (45, -45), "sector")'}
- {id: terminal, label: Terminal, dtype: raw, default: 'mimosm.panel(1, 1, (0, 90))'}
- {id: delay_spread, label: Delay spread (s), dtype: real, default: 100e-9}
- {id: doppler, label: Doppler (Hz), dtype: real, default: '0'}
- {id: direction, label: Direction (degrees), dtype: raw, default: '[0, 90]', hide: '${ ''none'' if doppler else ''part'' }'}
- id: uplink
  label: Uplink
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: samp_rate, label: Sample rate, dtype: real, default: samp_rate}
- {id: k_factor, label: K factor (linear), dtype: real, default: '0', hide: '${ ''part'' if profile in ''de'' else ''all'' }'}
- id: normalise
  label: Normalise
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: aod, label: Departure azimuth, dtype: raw, default: None, hide: part}
- {id: aoa, label: Arrival azimuth, dtype: raw, default: None, hide: part}
- {id: zod, label: Departure zenith, dtype: raw, default: None, hide: part}
- {id: zoa, label: Arrival zenith, dtype: raw, default: None, hide: part}
value: ${ mimosm.cdl(profile, base, terminal, delay_spread, doppler, direction, uplink, samp_rate, k_factor if profile in 'de' else 0, normalise, aod, aoa, zod, zoa) }
templates:
  imports: from gnuradio import mimosm
  callbacks: ['self.set_${id}(self.get_${id}().with_doppler(${doppler}))']
  var_make: self.${id} = ${id} = mimosm.cdl("${profile}", ${base}, ${terminal}, ${delay_spread}, ${doppler}, ${direction}, ${uplink}, ${samp_rate}, ${ k_factor if profile in ('d', 'e') else 0 }, ${normalise}, ${aod}, ${aoa}, ${zod}, ${zoa})
documentation: |-
  A clustered delay line channel of 3GPP TR 38.901 between two antenna panels. It drives a CDL channel and both fading sources. Estimators take its attribute stats; in Companion, write (ID).stats. Only the Doppler frequency can change while a flowgraph runs.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes profile, base, terminal, delay_spread, doppler, direction, uplink, samp_rate, k_factor, normalise, aod, aoa, zod, zoa, n_tx, n_rx, stats, gain, angles, delays, latency.

  Parameters:
    Profile: D and E have a line of sight.
    Base station: The base station's antennas. Give the ID of a MIMO Antenna Panel block.
    Terminal: The terminal's antennas. Give the ID of a MIMO Antenna Panel block.
    Delay spread (s): The rms delay, in seconds up to 0.001. 0 is a flat channel.
    Doppler (Hz): The terminal's speed over the wavelength, in Hz. 0 is block fading, with new rays for each hold. Otherwise a run keeps its rays, so average over seeds.
    Direction (degrees): The azimuth of the terminal's travel, or the azimuth and the zenith, in degrees. The azimuth 0 leads away from the base station.
    Uplink: The terminal transmits. With the same seed, H is the transpose of the downlink's.
    Sample rate: Samples per second.
    K factor (linear): For D and E, the line of sight's power over all scattered power, linear. 0 keeps the table's.
    Normalise: Scales the mean link power from the attribute gain to 1.
    Departure azimuth: The mean and the spread to which the rays' azimuths at the base station are scaled, in degrees. None keeps the table's.
    Arrival azimuth: The same at the terminal.
    Departure zenith: The same for the zeniths at the base station.
    Arrival zenith: The same for the zeniths at the terminal.
file_format: 1
