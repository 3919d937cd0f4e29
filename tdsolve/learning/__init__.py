"""Lazy clause generation: a search that learns a clause from each conflict, on the usual engine.

- `reason` shows the domains as they were before an event, and collects the literals that explain
  it. The `explainers` know which literals each kind of constraint needs, and `explanations` asks
  the right one.
- `atoms` numbers the literals that clauses use, and `clause_database` propagates the clauses.
- `analysis` turns a conflict into a clause, or into a core of the assumptions.
- `activity` and `branching` choose the decisions, and `search` is the loop.
- `fixed_order` decides as a model's search annotations say.
- `posting` builds the engine. `repair` searches a neighbourhood, and `cores` bounds a sum.

docs/learning.md describes the method.
"""
