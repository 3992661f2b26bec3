import pytest


def slow_but_the_first(cases):
    """The cases of a test that is slow by nature, of which the quick set keeps one."""
    first, *others = cases
    return [
        first,
        *(pytest.param(*(case if type(case) is tuple else [case]), marks=pytest.mark.slow) for case in others),
    ]
