# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_burst_scheduler
label: Burst Scheduler
category: '[MIMO]/Sync'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: samp_rate, label: Sample rate, dtype: real, default: samp_rate}
- id: mode
  label: Mode
  dtype: enum
  default: timed
  options: [timed, continuous]
  option_labels: [Timed bursts, Continuous stream]
- {id: clock, label: USRP sink, dtype: string, default: uhd_usrp_sink_0, hide: '${ ''none'' if mode == ''timed'' else ''all'' }'}
- {id: lead, label: Lead (s), dtype: real, default: '0.05'}
- {id: gap, label: Gap (s), dtype: real, default: '0.0001', hide: part}
- {id: length_tag, label: Length tag, dtype: string, default: packet_len, hide: part}
inputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input tx'', n_tx) }'}
- {domain: message, id: async_msgs, optional: true, hide: '${ mode != ''timed'' }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', n_tx) }'}
asserts: ['${ 1 <= n_tx <= 64 }', '${ samp_rate > 0 }', '${ 0.001 <= lead <= 2 }', '${ 0 <= gap <= 1 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.burst_scheduler(${n_tx}, ${samp_rate}, mode="${mode}", clock=${ ''mimosm.companion.radio_clock(self, %s)'' % clock if mode == ''timed'' else None }, lead=${lead}, gap=${gap}, length_tag=${length_tag})'}
documentation: |-
  Makes a radio start all antennas of a burst together. It stands just before the sink, and takes bursts of any kind and length.

  Input:
    tx: One port per antenna. The first has the bursts' tags.
    async_msgs (optional): From a UHD sink. After a late burst the lead doubles, and it falls back every 10 s without one.

  Output:
    tx: For the radio's sink.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    Sample rate: Samples per second.
    Mode: Timed bursts get a tx_time, which UHD reads. A continuous stream has zeros between the bursts and no tags, and suits any radio.
    USRP sink: In Companion, the ID of the UHD sink whose clock times the bursts. In Python, a function that returns the radio's time in seconds.
    Lead (s): By how many seconds the bursts are ahead of the radio. It must outlast any stall of the host. The range is 0.001 to 2.
    Gap (s): The least seconds between two bursts. The range is 0 to 1.
    Length tag: The tag with a burst's length. Without it tx_sob and tx_eob mark the bursts.
file_format: 1
