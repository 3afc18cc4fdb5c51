base: false
header: channel_stats.h
help: A uniform linear array, as a correlation of channel_stats.
cpp: std::make_shared<linear_array>(linear_array{ ... })

parameters:
  spacing:
    type: real
    default: 0.5
    help: The distance between antennas, in wavelengths.
  angle:
    type: real
    default: 0
    help: The mean angle from broadside, in degrees.
  spread:
    type: real
    default: 10
    help: The rms spread of that angle, in degrees.
  shape:
    type: choice
    default: laplacian
    options: [laplacian, gaussian, uniform]
    help: The distribution of the angles.

attribute: self.$name
attributes:
  spacing: float
  angle: float
  spread: float
  shape: str

methods:
  __repr__: {returns: str, cpp: describe(self)}
