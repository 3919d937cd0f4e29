"""Tree decompositions of graphs and hypergraphs."""
