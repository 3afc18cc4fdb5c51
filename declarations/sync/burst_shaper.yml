label: Burst Shaper
help: Makes bursts ready for a radio's sink.

parameters:
  n_tx:
  length:
    type: int
    initial: 2480
    label: Length
    check: 1 <= length <= 2**23
    help: The samples of a burst, format.length.
  backoff_db:
  padding:
  length_tag:

inputs:
  tx:
    help: Whole bursts, one port per antenna.
outputs:
  tx:
    help: One port per antenna. The first has tx_sob, tx_eob and the length tag.
