label: MIMO Antenna Panel
base: false
help: A rectangular array for a CDL channel, with up to 64 elements. They are numbered
  (slant * columns + column) * rows + row, with row 0 at the top.
cpp: make_panel(...)

parameters:
  rows: {type: int, default: 1, label: Rows, help: The places above each other.}
  columns: {type: int, default: 1, initial: 2, label: Columns, help: The places beside each other.}
  slants:
    type: array
    default: [0]
    label: Slants (degrees)
    help: The polarisation of the one or two elements at each place, in degrees. 0 is vertical,
      and usual pairs are (45, -45) and (0, 90).
  pattern:
    type: choice
    default: isotropic
    label: Pattern
    options: {isotropic: Isotropic, sector: Sector}
    help: A sector element has 8 dBi and is 65 degrees wide, as in 3GPP TR 38.901.
  orientation:
    type: optional array
    default: null
    label: Orientation (degrees)
    hide: ${ 'part' if orientation is None else 'none' }
    help: Bearing, downtilt and roll, in degrees. None faces the other end, which is (0, 0, 0)
      for a base station and (180, 0, 0) for a terminal.
  spacing:
    type: array
    default: [0.5, 0.5]
    label: Spacing (wavelengths)
    hide: part
    help: The vertical and the horizontal distance between places, in wavelengths.

attribute: self.$name
attributes:
  rows: int
  columns: int
  slants: {returns: 'tuple[float, ...]', cpp: as_tuple(self.slants)}
  pattern: str
  orientation: {returns: 'tuple[float, float, float] | None', cpp: as_tuple(self.orientation)}
  spacing: {returns: 'tuple[float, float]', cpp: as_tuple(self.spacing)}
  n_elements: {returns: int, cpp: self.n_elements()}

methods:
  response:
    parameters:
      azimuth: {type: real, help: Degrees from +x towards +y.}
      zenith: {type: real, default: 90, help: Degrees down from +z.}
    returns: NDArray[np.complex128]
    cpp: to_numpy(self.response(...), -1, 2)
    help: The field of each element towards one direction, along the zenith and along the azimuth.
  __str__: {returns: str, cpp: caption(self)}
also: compare_by_arguments(type)

companion:
  value: ${ mimosm.panel(rows, columns, slants, pattern, orientation, spacing) }
  var_make: self.${id} = ${id} = mimosm.panel(${rows}, ${columns}, ${slants}, "${pattern}",
    ${orientation}, ${spacing})
