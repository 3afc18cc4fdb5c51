label: Radio Impairments
base: buffered_block
help: What real radios do to a signal. It also delays it by 16 samples.
cpp: make_impairments(...)

parameters:
  antennas:
    type: int
    initial: 2
    label: Antennas
    range: [1, 64]
    help: The ports on each side.
  frequency_offset:
    type: array
    dtype: real
    default: 0
    setter: true
    label: Frequency offset (Hz)
    hide: ${ 'part' if str(frequency_offset) in ('0', '0.0') else 'none' }
    help: The carrier's offset in Hz. In Python it may also be one for each antenna.
  clock_ppm:
    type: real
    default: 0
    label: Clock offset (ppm)
    hide: ${ 'part' if str(clock_ppm) in ('0', '0.0') else 'none' }
    check: abs(clock_ppm) <= 1e4
    help: By how much the transmitter's sampling is faster, in ppm.
  phase_noise:
    type: real
    default: 0
    label: Phase noise (rad)
    hide: ${ 'part' if str(phase_noise) in ('0', '0.0') else 'none' }
    range: [0, 1]
    help: The rms step of a random walk, in radians per sample.
  gains_db:
    type: array
    default: 0
    label: Gains (dB)
    hide: ${ 'part' if str(gains_db) in ('0', '0.0') else 'none' }
    help: A gain in dB, or one for each antenna.
  phases:
    type: array
    default: 0
    label: Phases (degrees)
    hide: ${ 'part' if str(phases) in ('0', '0.0') else 'none' }
    help: A phase in degrees, or one for each antenna.
  skews:
    type: array
    default: 0
    label: Skews (samples)
    hide: ${ 'part' if str(skews) in ('0', '0.0') else 'none' }
    help: A delay in samples, or one for each antenna.
  phase_hold:
    type: int
    default: 0
    label: Phase hold
    hide: ${ 'part' if str(phase_hold) in ('0', '0.0') else 'none' }
    help: Each antenna takes a random phase after so many samples; 0 is never.
  iq_gain_db:
    type: real
    default: 0
    label: IQ gain (dB)
    hide: ${ 'part' if str(iq_gain_db) in ('0', '0.0') else 'none' }
    help: The gain of Q against I, in dB.
  iq_phase:
    type: real
    default: 0
    label: IQ phase (degrees)
    hide: ${ 'part' if str(iq_phase) in ('0', '0.0') else 'none' }
    help: The phase of Q against I, in degrees.
  dc:
    type: array
    default: 0
    label: DC
    hide: ${ 'part' if str(dc) in ('0', '0.0') else 'none' }
    help: A constant that is added.
  clip:
    type: real
    default: 0
    label: Clip level
    hide: ${ 'part' if str(clip) in ('0', '0.0') else 'none' }
    help: The largest real and imaginary part; 0 is none.
  drop_period:
    type: int
    default: 0
    label: Drop period
    hide: ${ 'part' if str(drop_period) in ('0', '0.0') else 'none' }
    help: The samples from one loss to the next.
  drop_length:
    type: int
    default: 0
    label: Drop length
    hide: ${ 'part' if str(drop_length) in ('0', '0.0') else 'none' }
    help: The samples that are lost each time.
  independent:
    type: bool
    default: false
    label: Independent noise
    hide: part
    help: Each antenna has its own phase noise.
  samp_rate:
  seed: {check: false}

inputs:
  rx: {count: antennas, help: One port per antenna.}
outputs:
  rx:
    count: antennas
    help: One port per antenna. After lost samples there is an rx_time tag, as from UHD.

checks:
- abs(frequency_offset) <= samp_rate / 2
- abs(iq_gain_db) <= 20 and abs(iq_phase) <= 45
- min(phase_hold, clip, drop_period, drop_length, seed) >= 0
- drop_period or not drop_length
- >-
  'gains, phases and skews are one value or one per antenna, and skews from 0 to 4096' and mimosm.impairments(antennas,
  gains_db=gains_db, phases=phases, skews=skews, dc=dc)

methods:
  set_frequency_offset:
    parameters:
      frequency_offset: {type: real, default: required, help: The carrier's offset in Hz.}
    help: Changes the offset of all antennas.
