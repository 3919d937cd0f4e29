import random

import pytest
from differential import check_all_tasks, tree_shaped_model
from random_models import random_model

from tdsolve.decomp.methods import METHODS as DECOMPOSITIONS
from tdsolve.solving.options import CONSISTENCIES, METHODS

EVICTING = {"method": "btd", "memory_limit": 1}


@pytest.mark.parametrize("seed", range(120))
def test_each_method_on_mixed_models(seed):
    rng = random.Random(seed)
    consistency = [None, *CONSISTENCIES][seed % 5]
    settings = [{"method": method, "consistency": consistency} for method in METHODS]
    settings += [EVICTING, {"decomposition": rng.choice(DECOMPOSITIONS)}]
    check_all_tasks(random_model(rng), rng, *settings)


@pytest.mark.parametrize("seed", range(100))
def test_each_method_and_decomposition_on_trees(seed):
    rng = random.Random(seed)
    settings = [{"method": method} for method in METHODS]
    settings += [EVICTING, {"method": "btd", "max_separator": 1}]
    settings += [{"method": "btd", "decomposition": name} for name in DECOMPOSITIONS]
    check_all_tasks(tree_shaped_model(rng, objective=seed % 2), rng, *settings)
