"""Functions along a wall, held by their values at Chebyshev points: exact to round-off on lines and arcs."""

import numpy as np
from numpy.polynomial import chebyshev

from csect.arrays import Array

_DEGREE = 32
_POINTS = -np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_POINTS, _DEGREE))
_RUNNING = chebyshev.chebvander(_POINTS, _DEGREE + 1) @ chebyshev.chebint(_TO_COEFFICIENTS, lbnd=-1) / 2

FRACTIONS = (_POINTS + 1) / 2


def running_integral(values: Array, lengths: Array) -> Array:
    """∫ f ds from the start of each wall, for values shaped (..., walls, points)."""
    return values @ _RUNNING.T * lengths[:, None]


def integral(values: Array, lengths: Array) -> Array:
    """∫ f ds over each wall."""
    return values @ _RUNNING[-1] * lengths


def resample(values: Array, fractions: Array) -> Array:
    return values @ (chebyshev.chebvander(2 * fractions - 1, _DEGREE) @ _TO_COEFFICIENTS).T


def peak(values: Array) -> tuple[Array, Array]:
    """The value of largest magnitude on each wall (walls, points), and the fraction of the length at which it is."""
    grid = np.linspace(0, 1, 65)
    sampled = np.abs(resample(values, grid))
    x = 2 * grid[(sampled >= sampled.max(axis=1, keepdims=True) * (1 - 1e-12)).argmax(axis=1)] - 1
    series = _TO_COEFFICIENTS @ values.T
    slope, curvature = chebyshev.chebder(series), chebyshev.chebder(series, 2)
    for _ in range(5):
        value, first, second = (chebyshev.chebval(x, each, tensor=False) for each in (series, slope, curvature))
        is_crest = value * second < -1e-7 * value**2
        x = np.clip(x - np.where(is_crest, first / np.where(is_crest, second, 1), 0).clip(-1 / 32, 1 / 32), -1, 1)
    return chebyshev.chebval(x, series, tensor=False), (x + 1) / 2
