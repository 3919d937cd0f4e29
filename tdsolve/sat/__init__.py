"""The CNF encoding of a flat model, and the engine that solves it with CaDiCaL."""
