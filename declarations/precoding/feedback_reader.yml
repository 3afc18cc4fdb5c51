header: closed_loop.h
help: The base of the blocks that take feedback messages.
attributes:
  ignored: {returns: int, help: The malformed messages so far.}
