label: Pilot Insert
help: "Builds whole frames: it puts the data into the grid's data elements, and adds the pilots."

parameters:
  grid: {check: grid.n_data > 0}

inputs:
  data:
    count: grid.n_tx
    help: One port per transmit antenna, as from a MIMO Mapper.
outputs:
  tx:
    count: grid.n_tx
    help: The elements of each frame, symbol after symbol, subcarrier fastest. A tag on a frame's
      first data item goes to the frame's start.
