base: false
header: channel_stats.h
help: Paths for channel_stats.
cpp: std::make_shared<delay_profile>(delay_profile{ ... })

parameters:
  delays:
    type: reals
    help: The delay of each path, in seconds.
  powers_db:
    type: reals
    help: Their relative powers, in dB.

attribute: self.$name
attributes:
  delays: list[float]
  powers_db: list[float]
