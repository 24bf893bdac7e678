import os
from math import ceil

import pytest


@pytest.fixture
def sweep():
    """Seeds, each printed so that a failure shows its own. TAKTLINE_SWEEP=20 takes twenty times as many."""

    def seeds(count):
        for seed in range(ceil(count * float(os.environ.get("TAKTLINE_SWEEP", "1")))):
            print("seed", seed)
            yield seed

    return seeds
