"""Backtracking on a tree decomposition (Jégou and Terrioux, 2003). MAC is BTD on one cluster."""
