id: mimosm_impairments
label: Radio Impairments
category: '[MIMO]/Channel'
flags: [python]

parameters:
- id: antennas
  label: Antennas
  dtype: int
  default: '2'
- id: frequency_offset
  label: Frequency offset (Hz)
  dtype: real
  default: '0'
  hide: ${ 'part' if str(frequency_offset) in ('0', '0.0') else 'none' }
- id: clock_ppm
  label: Clock offset (ppm)
  dtype: real
  default: '0'
  hide: ${ 'part' if str(clock_ppm) in ('0', '0.0') else 'none' }
- id: phase_noise
  label: Phase noise (rad)
  dtype: real
  default: '0'
  hide: ${ 'part' if str(phase_noise) in ('0', '0.0') else 'none' }
- id: gains_db
  label: Gains (dB)
  dtype: raw
  default: '0'
  hide: ${ 'part' if str(gains_db) in ('0', '0.0') else 'none' }
- id: phases
  label: Phases (degrees)
  dtype: raw
  default: '0'
  hide: ${ 'part' if str(phases) in ('0', '0.0') else 'none' }
- id: skews
  label: Skews (samples)
  dtype: raw
  default: '0'
  hide: ${ 'part' if str(skews) in ('0', '0.0') else 'none' }
- id: phase_hold
  label: Phase hold
  dtype: int
  default: '0'
  hide: ${ 'part' if str(phase_hold) in ('0', '0.0') else 'none' }
- id: iq_gain_db
  label: IQ gain (dB)
  dtype: real
  default: '0'
  hide: ${ 'part' if str(iq_gain_db) in ('0', '0.0') else 'none' }
- id: iq_phase
  label: IQ phase (degrees)
  dtype: real
  default: '0'
  hide: ${ 'part' if str(iq_phase) in ('0', '0.0') else 'none' }
- id: dc
  label: DC
  dtype: raw
  default: '0'
  hide: ${ 'part' if str(dc) in ('0', '0.0') else 'none' }
- id: clip
  label: Clip level
  dtype: real
  default: '0'
  hide: ${ 'part' if str(clip) in ('0', '0.0') else 'none' }
- id: drop_period
  label: Drop period
  dtype: int
  default: '0'
  hide: ${ 'part' if str(drop_period) in ('0', '0.0') else 'none' }
- id: drop_length
  label: Drop length
  dtype: int
  default: '0'
  hide: ${ 'part' if str(drop_length) in ('0', '0.0') else 'none' }
- id: independent
  label: Independent noise
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: samp_rate
  label: Sample rate
  dtype: real
  default: 'samp_rate'
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', antennas) }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', antennas) }

asserts:
- ${ 1 <= antennas <= 64 }
- ${ abs(frequency_offset) <= samp_rate / 2 }
- ${ abs(clock_ppm) <= 1e4 }
- ${ 0 <= phase_noise <= 1 }
- ${ abs(iq_gain_db) <= 20 and abs(iq_phase) <= 45 }
- ${ min(phase_hold, clip, drop_period, drop_length, seed) >= 0 }
- ${ drop_period or not drop_length }
- ${ 'gains, phases and skews are one value or one per antenna, and skews from 0 to 4096' and mimosm.impairments(antennas, gains_db=gains_db, phases=phases, skews=skews, dc=dc) }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.impairments(${antennas}, ${frequency_offset}, ${clock_ppm}, ${phase_noise}, ${gains_db}, ${phases}, ${skews}, ${phase_hold}, ${iq_gain_db}, ${iq_phase}, ${dc}, ${clip}, ${drop_period}, ${drop_length}, ${independent}, ${samp_rate}, ${seed})
  callbacks:
  - set_frequency_offset(${frequency_offset})

documentation: |-
  What real radios do to a signal. It also delays it by 16 samples.

  Input, Output:
    rx: one port per antenna. After lost samples there is an rx_time tag, as from UHD.

  Parameters:
    Clock offset: by how much the transmitter's sampling is faster.
    Phase noise: the rms step of a random walk, per sample. With Independent noise, each antenna has its own.
    Gains, Phases, Skews: one value, or one for each antenna.
    Phase hold: each antenna takes a random phase after so many samples.
    Clip level: the largest real and imaginary part; 0 is none.
    Drop period, Drop length: so many samples are lost after each period.

file_format: 1
