"""The neighbourhoods of large-neighbourhood search.

`structure` reads a model, `parts` says how a solution is kept, and `kinds` what is freed of it.
`bandit` chooses among them.
"""
