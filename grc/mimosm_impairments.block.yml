# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_impairments
label: Radio Impairments
category: '[MIMO]/Channel'
flags: [python]
parameters:
- {id: antennas, label: Antennas, dtype: int, default: '2'}
- {id: frequency_offset, label: Frequency offset (Hz), dtype: real, default: '0', hide: '${ ''part'' if str(frequency_offset) in (''0'', ''0.0'') else ''none'' }'}
- {id: clock_ppm, label: Clock offset (ppm), dtype: real, default: '0', hide: '${ ''part'' if str(clock_ppm) in (''0'', ''0.0'') else ''none'' }'}
- {id: phase_noise, label: Phase noise (rad), dtype: real, default: '0', hide: '${ ''part'' if str(phase_noise) in (''0'', ''0.0'') else ''none'' }'}
- {id: gains_db, label: Gains (dB), dtype: raw, default: '0', hide: '${ ''part'' if str(gains_db) in (''0'', ''0.0'') else ''none'' }'}
- {id: phases, label: Phases (degrees), dtype: raw, default: '0', hide: '${ ''part'' if str(phases) in (''0'', ''0.0'') else ''none'' }'}
- {id: skews, label: Skews (samples), dtype: raw, default: '0', hide: '${ ''part'' if str(skews) in (''0'', ''0.0'') else ''none'' }'}
- {id: phase_hold, label: Phase hold, dtype: int, default: '0', hide: '${ ''part'' if str(phase_hold) in (''0'', ''0.0'') else ''none'' }'}
- {id: iq_gain_db, label: IQ gain (dB), dtype: real, default: '0', hide: '${ ''part'' if str(iq_gain_db) in (''0'', ''0.0'') else ''none'' }'}
- {id: iq_phase, label: IQ phase (degrees), dtype: real, default: '0', hide: '${ ''part'' if str(iq_phase) in (''0'', ''0.0'') else ''none'' }'}
- {id: dc, label: DC, dtype: raw, default: '0', hide: '${ ''part'' if str(dc) in (''0'', ''0.0'') else ''none'' }'}
- {id: clip, label: Clip level, dtype: real, default: '0', hide: '${ ''part'' if str(clip) in (''0'', ''0.0'') else ''none'' }'}
- {id: drop_period, label: Drop period, dtype: int, default: '0', hide: '${ ''part'' if str(drop_period) in (''0'', ''0.0'') else ''none'' }'}
- {id: drop_length, label: Drop length, dtype: int, default: '0', hide: '${ ''part'' if str(drop_length) in (''0'', ''0.0'') else ''none'' }'}
- id: independent
  label: Independent noise
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: samp_rate, label: Sample rate, dtype: real, default: samp_rate}
- {id: seed, label: Seed, dtype: int, default: '0', hide: part}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', antennas) }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', antennas) }'}
asserts: ['${ 1 <= antennas <= 64 }', '${ abs(clock_ppm) <= 1e4 }', '${ 0 <= phase_noise <= 1 }', '${ abs(frequency_offset) <= samp_rate / 2 }', '${ abs(iq_gain_db) <= 20 and abs(iq_phase) <= 45 }', '${ min(phase_hold, clip, drop_period, drop_length, seed) >= 0 }', '${ drop_period or not drop_length }', '${ ''gains, phases and skews are one value or one per antenna, and skews from 0 to 4096'' and mimosm.impairments(antennas, gains_db=gains_db, phases=phases, skews=skews, dc=dc) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.impairments(${antennas}, frequency_offset=${frequency_offset}, clock_ppm=${clock_ppm}, phase_noise=${phase_noise}, gains_db=${gains_db}, phases=${phases}, skews=${skews}, phase_hold=${phase_hold}, iq_gain_db=${iq_gain_db}, iq_phase=${iq_phase}, dc=${dc}, clip=${clip}, drop_period=${drop_period}, drop_length=${drop_length}, independent=${independent}, samp_rate=${samp_rate}, seed=${seed})
  callbacks: ['set_frequency_offset(${frequency_offset})']
documentation: |-
  What real radios do to a signal. It also delays it by 16 samples.

  Input:
    rx: One port per antenna.

  Output:
    rx: One port per antenna. After lost samples there is an rx_time tag, as from UHD.

  Parameters:
    Antennas: The ports on each side. The range is 1 to 64.
    Frequency offset (Hz): The carrier's offset in Hz. In Python it may also be one for each antenna.
    Clock offset (ppm): By how much the transmitter's sampling is faster, in ppm.
    Phase noise (rad): The rms step of a random walk, in radians per sample. The range is 0 to 1.
    Gains (dB): A gain in dB, or one for each antenna.
    Phases (degrees): A phase in degrees, or one for each antenna.
    Skews (samples): A delay in samples, or one for each antenna.
    Phase hold: Each antenna takes a random phase after so many samples; 0 is never.
    IQ gain (dB): The gain of Q against I, in dB.
    IQ phase (degrees): The phase of Q against I, in degrees.
    DC: A constant that is added.
    Clip level: The largest real and imaginary part; 0 is none.
    Drop period: The samples from one loss to the next.
    Drop length: The samples that are lost each time.
    Independent noise: Each antenna has its own phase noise.
    Sample rate: Samples per second.
    Seed: The same seed gives the same random numbers.
file_format: 1
