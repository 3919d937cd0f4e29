"""Tree-Clustering (Dechter and Pearl, 1989): messages over separators, a variable at a time."""
