"""A constraint solver that exploits tree decompositions."""
