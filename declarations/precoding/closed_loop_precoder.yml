base: feedback_reader
header: closed_loop.h
help: The base of the precoders that need the channel.
