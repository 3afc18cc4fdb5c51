kind: function
header: api.h
help: The instruction sets that can run here, slowest first.
returns: list[str]
