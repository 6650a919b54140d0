"""Stiffness matrices, each as one matrix product over all elements. Only the upper triangle is built."""

from typing import Any

import numpy as np
from scipy.sparse import coo_matrix

from csect.arrays import Array
from csect.fem.space import Quadrature


def laplacian(points: Quadrature, conductivity: Array, number: Array | None = None) -> Any:
    """∫ k ∇u · ∇v. `number` may renumber the nodes, to tie some together."""
    (a, b), (c, d) = points.inverse
    metric = np.stack([a * a + b * b, a * c + b * d, c * c + d * d], axis=1) * (conductivity * points.weights)[:, None]
    i, j = np.triu_indices(points.cells.shape[1])
    _, xi, eta = points.shapes
    products = np.concatenate([xi[:, i] * xi[:, j], xi[:, i] * eta[:, j] + eta[:, i] * xi[:, j], eta[:, i] * eta[:, j]])
    cells = points.cells if number is None else number[points.cells]
    return _upper_triangle(metric.reshape(len(metric), -1) @ products, cells)


def vector_stiffness(points: Quadrature, moduli: Array) -> Any:
    """∫ ∂_a u_i M[i, a, j, b] ∂_b v_j, with M shaped (elements, points or 1, c, 2, c, 2).

    Unknown c n + i is u_i at node n.
    """
    (elements, count), nodes, c = points.weights.shape, points.cells.shape[1], moduli.shape[2]
    pairs = np.einsum("raeq,sbeq->eabqrs", points.inverse * points.weights, points.inverse).reshape(
        elements, 4, count, 4
    )
    moduli = moduli.transpose(0, 1, 2, 4, 3, 5).reshape(elements, -1, c * c, 4)
    if moduli.shape[1] == 1:
        metric = moduli[:, 0] @ pairs.reshape(elements, 4, -1)
    else:
        metric = (moduli @ pairs.swapaxes(1, 2)).swapaxes(1, 2)
    products = np.einsum("rqa,sqb->qrsab", points.shapes[1:], points.shapes[1:]).reshape(4 * count, nodes * nodes)
    local = (metric.reshape(elements * c * c, -1) @ products).reshape(elements, -1)
    (a, i), (b, j) = (np.divmod(index, c) for index in np.triu_indices(c * nodes))
    unknowns = (c * points.cells[:, :, None] + np.arange(c)).reshape(elements, -1)
    linked = np.flatnonzero(np.abs(moduli).reshape(-1, c * c * 4).sum(axis=0).reshape(c, c, 4).sum(axis=2)[i, j])
    return _upper_triangle(np.take(local, (((i * c + j) * nodes + a) * nodes + b)[linked], axis=1), unknowns, linked)


def _upper_triangle(local: Array, unknowns: Array, kept: Array | slice = slice(None)) -> Any:
    """`local` holds the `kept` entries of the upper triangle of each element's matrix."""
    unknowns = unknowns.astype(np.int32)
    i, j = (index[kept] for index in np.triu_indices(unknowns.shape[1]))
    one, other = np.take(unknowns, i, axis=1), np.take(unknowns, j, axis=1)
    # Two tied nodes of one element put both of their symmetric terms on the diagonal.
    local[(one == other) & (i != j)] *= 2
    size = int(unknowns.max()) + 1
    rows, columns = np.minimum(one, other).ravel(), np.maximum(one, other).ravel()
    return coo_matrix((local.ravel(), (rows, columns)), shape=(size, size)).tocsc()
