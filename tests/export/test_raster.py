import numpy as np
import pytest

from cadgen.export.raster import rasterise


@pytest.mark.parametrize("ceiling", [np.inf, 3.0, -2.0])
def test_each_pixel_has_the_nearest_triangle_below_the_ceiling(ceiling):
    corners = np.random.default_rng(1).uniform((-10, -10, -10), (50, 40, 10), (30, 3, 3))
    corners[:5, :, 2] = corners[:5, :1, 2]  # some square to the eye
    rows, columns = np.mgrid[:30, :40]
    pixels = np.stack([columns.ravel(), rows.ravel(), np.ones(rows.size)])
    depths = []
    for triangle in corners:
        weights = np.linalg.solve(np.vstack([triangle[:, :2].T, np.ones(3)]), pixels)
        z = triangle[:, 2] @ weights
        depths.append(np.where((weights >= 0).all(axis=0) & (z <= ceiling), z, -np.inf))
    nearest, depth = rasterise(corners, 40, 30, np.full(len(corners), ceiling))
    assert depth.ravel() == pytest.approx(np.max(depths, axis=0), abs=1e-4)
    assert (nearest.ravel() == np.where(np.isfinite(depth.ravel()), np.argmax(depths, axis=0), -1)).all()
