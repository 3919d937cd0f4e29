"""Random arguments for `Problem.routes`, and their solutions by brute force on the tours."""

from itertools import accumulate, pairwise, permutations, product
from math import prod

import tdsolve


def random_arguments(rng, most_nodes):
    nodes, vehicles = rng.randint(1, most_nodes), rng.choice([1, 2, 2, 3])
    depot = rng.randrange(nodes)
    given = {"nodes": nodes, "vehicles": vehicles, "depot": depot}
    share = rng.choice([0, 0, 0.5, 1])
    given["optional"] = [v for v in range(nodes) if v != depot and rng.random() < share]
    if rng.random() < 0.5:
        low = rng.choice([0, 0, -1])
        given["demands"] = [0 if v == depot else rng.randint(low, 2) for v in range(nodes)]
        by_vehicle = [rng.randint(0, 4) for _ in range(vehicles)]
        given["capacity"] = by_vehicle if rng.random() < 0.4 else rng.randint(1, 4)
    if rng.random() < 0.5:
        given["durations"] = random_matrix(rng, nodes, 0, 2)
        if rng.random() < 0.8:
            windows = [(low := rng.randint(0, 3), low + rng.randint(0, 3)) for _ in range(nodes)]
            windows[depot] = rng.randint(0, 1), rng.randint(3, 7)
            given["windows"] = windows
    if rng.random() < 0.2:
        given["identical"] = False
    return given


def random_matrix(rng, size, low, high):
    return [[rng.randint(low, high) for _ in range(size)] for _ in range(size)]


def follow(given, number, tour):
    """The loads and the times along a vehicle's tour, or None if it breaks a limit."""
    depot, capacity = given["depot"], given.get("capacity", 0)
    loads = list(accumulate(given["demands"][v] if "demands" in given else 0 for v in tour))
    limit = capacity[number] if isinstance(capacity, list) else capacity
    windows = given.get("windows", [(0, 10**6)] * given["nodes"])
    times = [windows[depot][0]]
    for i, j in pairwise([depot, *tour, depot]):
        duration = given["durations"][i][j] if "durations" in given and i != j else 0
        times.append(max(times[-1] + duration, windows[j][0]))
        if times[-1] > windows[j][1]:
            return None
    return (loads, times[1:]) if all(0 <= load <= limit for load in loads) else None


def all_tours(given):
    """Each solution as a tour for each vehicle. Identical ones are sorted by least customer."""
    customers = [v for v in range(given["nodes"]) if v != given["depot"]]
    fleet = range(given["vehicles"])
    are_identical = given.get("identical", not isinstance(given.get("capacity"), list))
    found = set()
    for owners in product(*[[*fleet, *[None] * (v in given["optional"])] for v in customers]):
        shares = [
            [v for v, owner in zip(customers, owners, strict=True) if owner == k] for k in fleet
        ]
        if are_identical:
            shares.sort(key=lambda share: share or [given["nodes"]])
        for tours in product(*map(permutations, shares)):
            if all(follow(given, number, tour) for number, tour in enumerate(tours)):
                found.add(tours)
    return sorted(list(map(list, tours)) for tours in found)


def small_routes(rng):
    """A model of routes with few enough assignments to try them all."""
    while True:
        problem, given = tdsolve.Problem(), random_arguments(rng, 4)
        routes = problem.routes("r", **given)
        if rng.random() < 0.6:
            problem.minimize(routes.cost(random_matrix(rng, given["nodes"], -1, 5)))
        if 20 < prod(domain.size for domain in problem._model.domains) <= 3000:
            return problem._model
