import pytest


def assert_holds(released, now):
    """Tables may gain keys. Formulas may differ in their last digits from one machine to another."""
    if isinstance(released, dict):
        assert released.keys() <= now.keys()
        for key, value in released.items():
            assert_holds(value, now[key])
    elif isinstance(released, list):
        assert len(released) == len(now)
        for pair in zip(released, now, strict=True):
            assert_holds(*pair)
    else:
        assert now == (pytest.approx(released, rel=1e-7) if isinstance(released, float) else released)
