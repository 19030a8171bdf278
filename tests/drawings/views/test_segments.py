import numpy as np
import pytest
import shapely

from cadgen.drawings.views.segments import neighbours, without_overlaps

TOUCH = 0.02


def scattered(seed, count=400):
    """Long and short, a third of them level and a third upright, on few enough lines to overlap."""
    random = np.random.default_rng(seed)
    starts = np.round(random.uniform(-30, 30, (count, 2)))
    spans = random.normal(size=(count, 2)) * random.choice([0.3, 3, 30], (count, 1))
    spans[::3, 0] = spans[1::3, 1] = 0
    return np.stack([starts, starts + spans], axis=1)


@pytest.mark.parametrize("seed", range(3))
def test_every_pair_that_touches_is_among_the_neighbours(seed):
    first, second = scattered(seed), scattered(seed + 10)
    near = shapely.dwithin(shapely.linestrings(first)[:, None], shapely.linestrings(second), TOUCH)
    found = np.zeros_like(near)
    found[neighbours(first, second, TOUCH)] = True
    assert near.sum() > 500 and found[near].all()
    assert found.mean() < 0.3


def test_joined_segments_cover_the_same_lines_once():
    segments = scattered(0)
    joined = shapely.linestrings(without_overlaps(segments, 1e-9))
    assert len(joined) < len(segments)
    assert shapely.length(joined).sum() == pytest.approx(
        shapely.union_all(shapely.linestrings(segments)).length
    )
