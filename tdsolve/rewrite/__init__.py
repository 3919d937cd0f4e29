"""Rewrites a model into a flat one, whose constraints all have a propagator."""
