import pytest
from campaign import check_seed


@pytest.mark.parametrize("seed", range(1, 101))
def test_a_slice_of_the_campaign(seed):
    check_seed(seed)
