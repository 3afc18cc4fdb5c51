base: gr::block
help: The block within a packet_tx with an adaptive format. It takes PDUs on the port pdus, and
  dictionaries with a codebook or a coding on the port mode.

parameters:
  format:
  codebook: {type: text, help: A name among the format's codebooks.}
  coding: {type: text, options: false, help: A name among the format's codings.}
  mtu:
  backoff_db:
  padding:
  length_tag:
  max_backlog:

attributes:
  mode:
    returns: tuple[str, str]
    cpp: mode(self)
    help: The codebook and the coding.
  backlog: {returns: int, help: The PDUs that wait.}
  overflowed: {returns: int, help: The PDUs that were beyond max_backlog.}
  refused:
    returns: int
    help: The messages that were too long, no PDUs, in no valid mode, or beyond max_backlog.

methods:
  set_mode:
    parameters:
      codebook:
      coding: {default: required}
    help: Changes the mode from the next burst on. An empty name keeps what is in use.
  process:
    parameters:
      packets: {type: any, help: A list of bytes objects.}
    returns: NDArray[np.complex64]
    cpp: process(self, ...)
    help: The bursts of these PDUs as [antenna, time], without the scheduler.
