# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_pulse_shaper
label: Pulse Shaper
category: '[MIMO]/Sync'
flags: [python]
parameters:
- {id: burst, label: Format, dtype: raw}
inputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input tx'', burst, ''n_tx'') }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', burst, ''n_tx'') }'}
asserts: ['${ isinstance(burst, mimosm.burst_format) }', '${ not burst.fft_size }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.pulse_shaper(${burst})'}
documentation: |-
  Gives single-carrier bursts their root-raised-cosine pulses.

  Input:
    tx: The symbols of whole bursts.

  Output:
    tx: Their samples.

  Parameters:
    Format: The layout of a burst. Give the ID of a MIMO Burst Format block.
file_format: 1
