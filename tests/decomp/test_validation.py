import pytest

from tdsolve.decomp.validation import fault

EDGES = [(0, 1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("bags", "links", "message"),
    [
        ([[0, 1, 2], [2, 3]], [], "no path from bag 0 to bag 1"),
        ([[0, 1, 2], [2, 3]], [(0, 1), (1, 0)], "1-0 closes a cycle"),
        ([[0, 1, 2], [2, 3]], [(0, 2)], "does not exist"),
        ([[0, 1, 2], [2, 3, 4]], [(0, 1)], "holds 4"),
        ([[0, 1, 2]], [], "vertex 3 is in no bag"),
        ([[0, 1], [1, 2, 3]], [(0, 1)], "between 0 and 2"),
        ([[0, 1, 2], [3]], [(0, 1)], "between 2 and 3"),
        ([[0, 1, 2], [0], [2, 3]], [(0, 1), (1, 2)], "hold vertex 2 are not connected"),
    ],
)
def test_each_fault_is_named(bags, links, message):
    assert message in fault(4, EDGES, bags, links)


def test_a_valid_decomposition_has_no_fault():
    assert fault(4, EDGES, [[0, 1, 2], [2], [2, 3]], [(0, 1), (2, 1)]) is None
