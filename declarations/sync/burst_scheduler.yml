label: Burst Scheduler
base: gr::block
help: Makes a radio start all antennas of a burst together. It stands just before the sink, and takes
  bursts of any kind and length.

parameters:
  n_tx:
  samp_rate: {default: required, check: samp_rate > 0}
  mode:
    type: choice
    default: timed
    label: Mode
    options: {timed: Timed bursts, continuous: Continuous stream}
    help: Timed bursts get a tx_time, which UHD reads. A continuous stream has zeros between the
      bursts and no tags, and suits any radio.
  clock:
    type: clock
    default: null
    initial: uhd_usrp_sink_0
    label: USRP sink
    hide: ${ 'none' if mode == 'timed' else 'all' }
    passes: ${ 'mimosm.companion.radio_clock(self, %s)' % clock if mode == 'timed' else None }
    help: In Companion, the ID of the UHD sink whose clock times the bursts. In Python, a function
      that returns the radio's time in seconds.
  lead:
    type: real
    default: 0.05
    label: Lead (s)
    range: [0.001, 2]
    help: By how many seconds the bursts are ahead of the radio. It must outlast any stall of the host.
  gap:
    type: real
    default: 0.0001
    label: Gap (s)
    hide: part
    range: [0, 1]
    help: The least seconds between two bursts.
  length_tag: {help: The tag with a burst's length. Without it tx_sob and tx_eob mark the bursts.}

inputs:
  tx: {help: One port per antenna. The first has the bursts' tags.}
  async_msgs:
    domain: message
    optional: true
    hide: ${ mode != 'timed' }
    help: From a UHD sink. After a late burst the lead doubles, and it falls back every 10 s without one.
outputs:
  tx: {help: For the radio's sink.}

attributes:
  lead:
    returns: float
    help: In seconds, as late bursts have raised it.
  late:
    returns: int
    help: The radio's reports of late bursts. It may give several for one.
  moved:
    returns: int
    help: The bursts whose own tx_time could not be kept.
