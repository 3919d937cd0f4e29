"""The nice form of a tree decomposition (Kloks, 1994), with an empty root and empty leaves."""

from __future__ import annotations

from tdsolve.decomp.bagtree import BagTree


def nice_form(tree: BagTree) -> BagTree:
    """Each bag differs from its only child by one vertex, or equals both of its two children."""
    nice = BagTree([[]], [-1], tree.lower_bound)

    def append(parent: int, bag: list[int]) -> int:
        nice.bags.append(bag)
        nice.parent.append(parent)
        return len(nice.bags) - 1

    def walk(node: int, goal: list[int]) -> int:
        """Adds a path down to a bag, dropping vertices before it adds any."""
        here, there = set(nice.bags[node]), set(goal)
        for vertex in [*sorted(here - there), *sorted(there - here)]:
            here ^= {vertex}
            node = append(node, sorted(here))
        return node

    children = [0] * len(tree.bags)
    for parent, _ in tree.links():
        children[parent] += 1
    free: list[int] = []  # for each bag, the copy that its next child hangs from
    for bag, parent, count in zip(tree.bags, tree.parent, children.copy(), strict=True):
        start = 0
        if parent >= 0:
            start = free[parent]
            children[parent] -= 1
            if children[parent]:
                start, free[parent] = (append(start, tree.bags[parent]) for _ in range(2))
        free.append(walk(start, bag))
        if not count:
            walk(free[-1], [])
    return nice
