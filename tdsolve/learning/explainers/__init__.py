"""For each kind of constraint, the literals under which it fails. `base` has the contract."""
