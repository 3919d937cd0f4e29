"""Rules that shrink a flat model before search. Each says which tasks it preserves."""
