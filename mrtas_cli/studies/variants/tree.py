"""A classification tree with Gini splits, on features that are whole numbers below `BINS`."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.bundles import Ticks

BINS = 16
DEPTH = 5
SMALLEST_LEAF = 10
LEAF = -1


class DecisionTree(NamedTuple):
    """The root is node 1. From node n a record goes to 2n, or to 2n + 1 if its `feature` is over `limit`."""

    feature: Ticks
    limit: Ticks
    # By node and label.
    records: Ticks
    # Room for fitting: each record's node, and the counts by node, feature, value and label.
    node_of: Ticks
    counts: Ticks


def blank_tree(features: int, most_records: int) -> DecisionTree:
    nodes = 2 ** (DEPTH + 1)
    shapes = nodes, (nodes, 2), most_records, (nodes // 2, features, BINS, 2)
    return DecisionTree(np.full(nodes, LEAF), *(np.zeros(shape, np.int64) for shape in shapes))


@kernel
def fit(tree: DecisionTree, features: Ticks, labels: Ticks) -> None:
    """A level at a time. Labels are 0 or 1."""
    tree.feature[:], tree.records[:], tree.node_of[:], tree.counts[:] = LEAF, 0, 1, 0
    for depth in range(DEPTH + 1):
        for record in range(len(labels)):
            node = tree.node_of[record]
            if depth:
                if tree.feature[node] == LEAF:
                    continue
                node = tree.node_of[record] = _child(tree, node, features[record])
            tree.records[node, labels[record]] += 1
            for feature in range(features.shape[1] if depth < DEPTH else 0):
                tree.counts[node, feature, features[record, feature], labels[record]] += 1
        for node in range(2**depth, 2 ** min(depth + 1, DEPTH)):
            if tree.records[node, 0] and tree.records[node, 1]:
                _split(tree, node)


@inlined
def chance(tree: DecisionTree, record: Ticks) -> float:
    """Of label 1 at the record's leaf, by Laplace's rule."""
    node = 1
    while tree.feature[node] != LEAF:
        node = _child(tree, node, record)
    return float((tree.records[node, 1] + 1) / (tree.records[node, 0] + tree.records[node, 1] + 2))


@inlined
def _child(tree: DecisionTree, node: int, record: Ticks) -> int:
    return 2 * node + 1 if record[tree.feature[node]] > tree.limit[node] else 2 * node


@inlined
def _split(tree: DecisionTree, node: int) -> None:
    zeros, ones = tree.records[node, 0], tree.records[node, 1]
    least = _impurity(zeros, ones) - 1e-9
    for feature in range(tree.counts.shape[1]):
        left_zeros, left_ones = 0, 0
        for limit in range(BINS - 1):
            left_zeros += tree.counts[node, feature, limit, 0]
            left_ones += tree.counts[node, feature, limit, 1]
            if SMALLEST_LEAF <= left_zeros + left_ones <= zeros + ones - SMALLEST_LEAF:
                impurity = _impurity(left_zeros, left_ones) + _impurity(zeros - left_zeros, ones - left_ones)
                if impurity < least:
                    least, tree.feature[node], tree.limit[node] = impurity, feature, limit


@inlined
def _impurity(zeros: int, ones: int) -> float:
    """Half the Gini index, times the number of records."""
    return zeros * ones / (zeros + ones)
