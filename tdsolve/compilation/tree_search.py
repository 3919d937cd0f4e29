"""AND/OR search along a pseudo-tree, which leaves its trace as a diagram.

It is #BTD with one variable in each cluster: a subtree is searched once for each assignment of its
*context*, the ancestors that share a constraint with it, and its good holds a node of the diagram.
Propagation cannot cross an assigned context, so that node depends on nothing else.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, chain

import cython

from tdsolve import parameters
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.engine import Engine

if not cython.compiled:
    from tdsolve._native.arrays import Memory, WordList
    from tdsolve._native.bits import word_of
    from tdsolve.counting.cache import ComponentCache
    from tdsolve.diagram.builder import DiagramBuilder
    from tdsolve.diagram.diagram import FALSE
    from tdsolve.diagram.pairs import new_pairs, push_pair


def pseudo_tree(
    count: int, order: Sequence[int], scopes: Sequence[Sequence[int]], deadline: Deadline
) -> tuple[list[list[int]], list[list[int]]]:
    """The children and the context of each variable, by eliminating the order from its end.

    The root is the number `count`. The variables that the order leaves out are children of it.
    """
    rank = {x: position for position, x in enumerate(order)}
    contexts: list[set[int]] = [set() for _ in range(count + 1)]
    for scope in filter(None, scopes):
        contexts[max(scope, key=rank.__getitem__)].update(scope)
        deadline.spend(100 + 20 * len(scope))
    children: list[list[int]] = [[] for _ in range(count)]
    children.append([x for x in range(count) if x not in rank])
    for x in reversed(order):
        contexts[x].discard(x)
        parent = max(contexts[x], key=rank.__getitem__) if contexts[x] else count
        contexts[parent] |= contexts[x]
        children[parent].append(x)
        deadline.spend(200 + 30 * len(contexts[x]))
    return children, [sorted(context) for context in contexts]


class RecordingSearch(Memory):
    """The search. It maintains the engine's consistency, and can pause between two steps.

    A *branch* of a variable is a single value, or a set of values on which all its constraints are
    entailed. Its children are searched under one of those values, since any other gives the same.
    An interval domain is cut into ranges that grow while they can, and are halved where they must.
    """

    def __init__(
        self,
        engine: Engine,
        tree: tuple[list[list[int]], list[list[int]]],
        builder: DiagramBuilder,
        memory: int,
    ) -> None:
        children, contexts = tree
        self._engine, self._builder = engine, builder
        self._store = self._engine.store
        self._goods = ComponentCache(int(parameters.COMPILER_CACHE_SHARE * memory), engine.deadline)
        self._key, self._top = WordList(), self._store.count
        count = self._top + 1
        # A context that holds all of its parent's never comes twice, and so needs no goods.
        self._parent, self._has_goods = self.ints(count), self.ints(count)
        for x, below in enumerate(children):
            for child in below:
                self._parent[child] = x
                self._has_goods[child] = len(contexts[child]) <= len(contexts[x]) and x < self._top
        self._first_child = self.ints_of(list(accumulate(map(len, children), initial=0)))
        self._children = self.ints_of(list(chain.from_iterable(children)))
        self._first_ancestor = self.ints_of(list(accumulate(map(len, contexts), initial=0)))
        self._ancestors = self.ints_of(list(chain.from_iterable(contexts)))
        self._bits = self.ints_of([(d.high - d.low).bit_length() for d in self._store.domains])
        # For each variable on the path: the store's level before its branch, the branch's leaf, the
        # next child, the least value not yet tried, and how far above that the next range goes.
        self._level, self._leaf = self.ints(count), self.ints(count)
        self._next_child = self.ints(count)
        self._untried, self._span = self.longs(count), self.longs(count)
        # Stacks of the finished edges and of the branches' finished children, with their offsets.
        self._edges, self._factors, self._ranges = new_pairs(), new_pairs(), new_pairs()
        self._first_edge, self._first_factor = self.longs(count), self.longs(count)
        self._current = self._top
        self._next_child[self._top] = self._first_child[self._top]
        self.root = FALSE

    def run(self, work_limit: int) -> bool:
        """Works until `deadline.work` passes the limit. Returns whether `root` is complete."""
        while self._engine.deadline.work <= work_limit:
            x = self._current
            if self._next_child[x] < self._first_child[x + 1]:
                self._next_child[x] += 1
                self._enter(self._children[self._next_child[x] - 1])
                continue
            child = self._builder.conjunction(self._factors, self._first_factor[x])
            if x == self._top:
                self.root = child
                return True
            if child != FALSE:
                push_pair(self._edges, child, self._leaf[x])
            self._store.undo_to(self._level[x])
            self._advance(x)
        return False

    def _enter(self, x: int) -> int:
        if self._has_goods[x]:
            self._write_key(x)
            node = self._goods.get(self._key)
            if node is not None:
                return self._give_to_parent(x, node)
        self._level[x], self._first_edge[x] = self._store.level, self._edges.size
        self._untried[x] = self._store.min[x]
        self._span[x] = self._store.max[x] - self._store.min[x]
        return self._advance(x)

    def _advance(self, x: int) -> int:
        """Begins the variable's next branch, or if there is none, makes its node."""
        if self._branch(x):
            self._current, self._next_child[x] = x, self._first_child[x]
            self._first_factor[x] = self._factors.size
            return 0
        node = self._builder.decision(self._edges, self._first_edge[x])
        if self._has_goods[x]:
            self._write_key(x)
            self._goods.put(self._key, node, 0)
        return self._give_to_parent(x, node)

    def _give_to_parent(self, x: int, node: int) -> int:
        self._current = parent = self._parent[x]
        if node == FALSE:
            self._next_child[parent] = self._first_child[parent + 1]
        return push_pair(self._factors, node, 0)

    def _branch(self, x: int) -> bool:
        """Fixes x for its next branch that propagation does not refute. False if none is left."""
        store, engine = self._store, self._engine
        while self._untried[x] <= store.max[x]:
            engine.deadline.spend(20)
            is_whole = self._untried[x] == store.min[x] and self._span[x] > 0
            low = (
                self._untried[x]
                if store.is_interval(x)
                else store.next_value(x, self._untried[x] - 1)
            )
            high = low + min(self._span[x], store.max[x] - low)
            if not store.is_interval(x) and not (is_whole and engine.is_free(x)):
                self._span[x], high = 0, low
            store.push()
            if store.set_min(x, low) and store.set_max(x, high) and engine.propagate():
                if store.size[x] == 1 or engine.is_free(x):
                    self._pass(x, low, high)
                    self._leaf[x] = self._leaf_of_domain(x)
                    if not (store.assign(x, store.min[x]) and engine.propagate()):
                        raise AssertionError("propagation rejects a value of a free variable")
                    return True
                self._untried[x], self._span[x] = store.min[x], (store.max[x] - store.min[x]) >> 1
            else:
                self._pass(x, low, high)
            store.undo_to(self._level[x])
        return False

    def _pass(self, x: int, low: int, high: int) -> None:
        self._untried[x] = high + 1
        if self._store.is_interval(x):
            self._span[x] = 2 * min(high - low, self._store.last_value[x] - high) + 1

    def _leaf_of_domain(self, x: int) -> int:
        store, ranges = self._store, self._ranges
        value = store.min[x]
        push_pair(ranges, value, store.max[x] if store.is_interval(x) else value)
        while ranges.at[ranges.size - 1] < store.max[x]:
            value = store.next_value(x, value)
            if value == ranges.at[ranges.size - 1] + 1:
                ranges.at[ranges.size - 1] = value
            else:
                push_pair(ranges, value, value)
        self._engine.deadline.spend(1 if store.is_interval(x) else 2 * store.size[x])
        return self._builder.leaf(x, ranges)

    def _write_key(self, x: int) -> int:
        """Packs the variable and the values of its context into `_key`."""
        store, word, used = self._store, word_of(x), 32
        self._key.size = 0
        for i in range(self._first_ancestor[x], self._first_ancestor[x + 1]):
            y = self._ancestors[i]
            if used + self._bits[y] > 63:
                self._key.push(word)
                word, used = 0, 0
            word |= word_of(store.min[y] - store.first_value[y]) << used
            used += self._bits[y]
        self._engine.deadline.spend(self._first_ancestor[x + 1] - self._first_ancestor[x])
        return self._key.push(word)
