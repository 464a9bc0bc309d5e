"""Finds the cases that other programs computed: those kept here, and all of them in ../shared."""

from pathlib import Path

import pytest
from program import SHARED

HERE = Path(__file__).parent


def each_case(folder, count_in_shared):
    """Runs a test once for each case, with the case's folder as `case`."""
    kept = sorted((HERE / folder).iterdir())
    assert kept
    cases = [pytest.param(case, id=case.name) for case in kept]
    if (SHARED / "reference").is_dir():
        shared = sorted((SHARED / "reference" / folder / "cases").iterdir())
        assert len(shared) == count_in_shared, "the README and the docs give this count"
        cases += [pytest.param(case, id=f"shared-{case.name}") for case in shared]
    else:
        skip = pytest.mark.skip(reason="skipped: the other cases are not beside the checkout")
        cases.append(pytest.param(None, id="shared", marks=skip))
    return pytest.mark.parametrize("case", cases)
