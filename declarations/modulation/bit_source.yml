label: Random Bit Source
help: Uniform random bits that never repeat, and are the same in every run with the same seed.

parameters:
  seed:
    hide: false
    help: The same seed gives the same bits. They are independent of a channel with that seed.
outputs:
  bits:
