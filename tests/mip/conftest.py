import highspy
import pytest


@pytest.fixture(autouse=True)
def fresh_highs_threads():
    """HiGHS refuses a number of threads other than the one that it first ran with in this process."""
    highspy.Highs.resetGlobalScheduler(True)
