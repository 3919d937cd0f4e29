"""Solution densities: the share of a constraint's solutions that holds each value."""
