"""Domains, the trail, the propagation queue, and one module for each family of propagators."""
