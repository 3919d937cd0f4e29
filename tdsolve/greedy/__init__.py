"""Greedy schedule generation, for first and good solutions of models with tasks.

`resources` finds the tasks of a flat model. `project` relaxes the model to a project with
precedences, which `serial` schedules and `improvement` schedules again and again, with no engine.
`dispatch` places tasks through the engine, and so obeys every constraint.

Source: Kolisch and Hartmann, "Experimental Investigation of Heuristics for Resource-Constrained
Project Scheduling: An Update", EJOR, 2006.
"""
