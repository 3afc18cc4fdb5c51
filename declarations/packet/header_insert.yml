label: Header Insert
help: Puts a protected header before each burst's payload. It also carries a precoder's update
  tag.

parameters:
  format: {check: burst.header >= 70}

inputs:
  tx: {count: burst.n_tx, help: The payload.}
  header: {dtype: byte, help: From a Packet Framer.}
outputs:
  tx: {count: burst.n_tx, help: For a Pilot Insert with format.grid.}
