"""AND/OR decision diagrams, and the questions that a pass over one answers.

`diagram` has the structure, with choices and remaining values. `builder` makes one, and
`validation` checks one that comes from a file. `counts` counts, numbers and weighs the solutions,
`optimum` keeps the cheapest, and `conflicts` finds the choices that rule a value out. `compiled`
joins a diagram to a model's names and objectives.

Sources: Mateescu, Dechter and Marinescu, "AND/OR Multi-Valued Decision Diagrams for Graphical
Models", JAIR, 2008; Darwiche and Marquis, "A Knowledge Compilation Map", JAIR, 2002.
"""
