"""A model of a chromosome's scores, from Gaussian radial basis functions."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from mrtas_cli.search.kernels.bundles import Genes, Reals

RIDGE = 1e-6


class RbfModel:
    """The squared distance of two chromosomes sums, over the tasks, the squared shift in the order (as a
    share of its length) and 1 where the USV differs.
    """

    def __init__(self, genes: Genes, scores: Reals, pairs: int) -> None:
        # Only pairs that some points use and others do not can tell the points apart.
        users = np.bincount(genes.option.ravel(), minlength=pairs)
        self._everywhere = users == len(scores)
        telling = (users > 0) & ~self._everywhere
        tasks = genes.order.shape[1]
        self._columns = tasks + int(telling.sum()) + 1
        self._column_of = np.where(telling, tasks + np.cumsum(telling) - 1, self._columns - 1)
        self._points = self._features(genes)
        self._points[:, tasks:] *= 0.5
        self._points[:, -1] = 0
        # Every order has the same length as a vector, so distances follow from products alone.
        self._own_product = tasks / 2 + float(np.sum((np.arange(tasks) / tasks) ** 2))

        squares = 2 * self._half_squares(genes)
        apart = squares[squares > 1e-9]
        self._width = float(np.median(apart)) if len(apart) else 1.0
        self._mean = scores.mean(axis=0)
        kernel = np.exp(-squares / (2 * self._width)) + RIDGE * np.eye(len(scores))
        self._weights = cho_solve(cho_factor(kernel), scores - self._mean)

    def predict(self, genes: Genes) -> tuple[Reals, Reals]:
        """Each chromosome's scores, and its squared distance from the nearest known one."""
        halves = self._half_squares(genes)
        nearest = 2 * halves.min(axis=1)
        halves *= -1 / self._width
        return self._mean + np.exp(halves, out=halves) @ self._weights, nearest

    def _half_squares(self, genes: Genes) -> Reals:
        own = self._own_product - self._everywhere[genes.option].sum(axis=1) / 2
        products: Reals = self._features(genes) @ self._points.T
        np.subtract(own[:, None], products, out=products)
        return products

    def _features(self, genes: Genes) -> Reals:
        count, tasks = genes.order.shape
        features = np.zeros(count * self._columns)
        starts = np.arange(count)[:, None] * self._columns
        features[starts + genes.order] = np.arange(tasks) / tasks
        features[starts + self._column_of[genes.option]] = 1
        return features.reshape(count, self._columns)
