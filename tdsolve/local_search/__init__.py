"""Local search on the violations of a flat model's constraints, and neighbourhoods of a solution.

`assignment` holds the values, `measures` say how far each constraint is from holding, and `network`
keeps those violations up to date. `moves` changes the assignment, for the searches in `weighting`
and `annealing`. docs/local-search.md describes the whole.
"""
