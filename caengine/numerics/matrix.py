"""A matrix that is never stored: scaled counts plus a correction of low rank.

The residuals have this form, and keep it through every projection and deflation. So a large table is
held once, a sparse one stays sparse, and all steps work alike on a stack of replicate tables.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import blas

from .arrays import Array, side_by_side
from .subspaces import Subspace

Counts = Any  # an ndarray, a stack of them, or a scipy.sparse array

_SMALLEST_BLOCK, _LARGEST_BLOCK = 1_250, 1_000_000  # cells


def to_dense(counts: Counts) -> Array:
    return counts if isinstance(counts, np.ndarray) else counts.toarray()


# numpy and scipy each bring a BLAS whose idle threads spin for a while. Alternating between the two
# nearly doubles the time of a fit, so the work on one dense table all goes through scipy's.


def _for_blas(matrix: Array) -> tuple[Array, bool]:
    """Return a matrix in the column order that BLAS takes without a copy, and whether it is transposed."""
    return (matrix, False) if matrix.flags.f_contiguous else (matrix.T, True)


def _product(counts: Counts, vectors: Array) -> Array:
    if not isinstance(counts, np.ndarray) or counts.ndim > 2 or not (counts.size and vectors.size):
        return counts @ vectors
    operand, transposed = _for_blas(counts)
    if vectors.shape[1] == 1:
        return blas.dgemv(1.0, operand, vectors[:, 0], trans=transposed)[:, None]
    return blas.dgemm(1.0, operand, vectors, trans_a=transposed)


def margins(counts: Counts) -> tuple[Array, Array]:
    """Return the row and the column totals of one table."""
    rows, columns = (_product(lines, np.ones((lines.shape[1], 1)))[:, 0] for lines in (counts, counts.T))
    return rows, columns


def _add_product(target: Array, left: Array, right: Array) -> Array:
    """Add left right' to the target, reusing its memory."""
    if target.ndim > 2 or not target.size:
        target += left @ right.mT
        return target
    if target.flags.f_contiguous:
        return blas.dgemm(1.0, left, right, 1.0, target, trans_b=True, overwrite_c=True)
    return blas.dgemm(1.0, right, left, 1.0, target.T, trans_b=True, overwrite_c=True).T


@dataclass(frozen=True, eq=False)
class Matrix:
    """diag(row_scale) counts diag(column_scale) + left right'."""

    counts: Counts
    row_scale: Array
    column_scale: Array
    left: Array
    right: Array

    @property
    def shape(self) -> tuple[int, int]:
        return self.counts.shape[-2:]

    @property
    def is_sparse(self) -> bool:
        return not isinstance(self.counts, np.ndarray)

    @property
    def is_stack(self) -> bool:
        return self.counts.ndim > 2

    @property
    def T(self) -> "Matrix":
        counts = self.counts.T if self.is_sparse else self.counts.mT
        return Matrix(counts, self.column_scale, self.row_scale, self.right, self.left)

    def facing(self, side: int) -> "Matrix":
        """Return the matrix with that side's categories as its rows."""
        return self.T if side else self

    def __getitem__(self, replicate: int) -> "Matrix":
        parts = self.counts, self.row_scale, self.column_scale, self.left, self.right
        return Matrix(*(part[replicate] for part in parts))

    def __matmul__(self, vectors: Array) -> Array:
        product = _product(self.counts, self.column_scale[..., None] * vectors)
        product *= self.row_scale[..., None]
        return _add_product(product, self.left, vectors.mT @ self.right)

    def plus(self, left: Array, right: Array) -> "Matrix":
        """Add left right'."""
        left, right = side_by_side(self.left, left), side_by_side(self.right, right)
        return Matrix(self.counts, self.row_scale, self.column_scale, left, right)

    def projected(self, rows: Subspace | None, columns: Subspace | None) -> "Matrix":
        """Return Qr M Qc for the projectors on two subspaces; None leaves a side alone."""
        return self._project_rows(rows).T._project_rows(columns).T

    def _project_rows(self, space: Subspace | None) -> "Matrix":
        if space is None:
            return self
        left = self.left * space.free[:, None]
        untouched = Matrix(self.counts, self.row_scale * space.free, self.column_scale, left, self.right)
        return untouched.plus(
            side_by_side(space.added, -space.removed), self.T @ side_by_side(space.added, space.removed)
        )

    @cached_property
    def _scales_columns(self) -> bool:
        return bool((self.column_scale != 1).any())

    def dense(self, rows: slice | Array = slice(None)) -> Array:
        """Compute the entries of some rows, or of all."""
        counts = self.counts[rows].toarray() if self.is_sparse else self.counts[..., rows, :]
        block = counts * self.row_scale[..., rows, None]
        if self._scales_columns:
            block *= self.column_scale[..., None, :]
        return _add_product(block, self.left[..., rows, :], self.right)

    def blocks(self, least_rows: int = 1) -> Iterator[Array]:
        """Yield the entries a few rows at a time, in blocks that are small beside the table."""
        height, width = self.shape
        cells = min(max(height * width // 8, _SMALLEST_BLOCK), _LARGEST_BLOCK)
        step = max(cells // width, least_rows)
        for start in range(0, height, step):
            yield self.dense(slice(start, start + step))

    def cross_product(self) -> Array:
        """Return the lower triangle of M'M. The blocks are centred first, which matters near independence."""
        # Scaling the columns of the product instead of every block saves a pass over the table.
        scale = np.where(self.column_scale > 0, self.column_scale, 1)
        unscaled = replace(self, column_scale=self.column_scale / scale, right=self.right / scale[:, None])
        product = np.zeros((self.shape[1],) * 2, order="F")
        for block in unscaled.blocks():
            operand, transposed = _for_blas(block)
            product = blas.dsyrk(1.0, operand, 1.0, product, not transposed, lower=True, overwrite_c=True)
            del block, operand  # before the next is made
        product *= scale
        product *= scale[:, None]
        return product

    def row_squares(self) -> Array:
        """Return the sum of squares of each row."""
        height, width = self.shape
        if not self.is_sparse or height * width <= max(10 * self.counts.nnz, _LARGEST_BLOCK):
            return np.concatenate([np.einsum("...j,...j", block, block) for block in self.blocks()], axis=-1)
        # Expanding the square cancels digits near independence, but a table of mostly zeros is far from it.
        scaled = self.counts.multiply(self.row_scale[:, None]).multiply(self.column_scale).tocsr()
        cross = 2 * (scaled @ self.right) + self.left @ (self.right.T @ self.right)
        return np.maximum(scaled.power(2).sum(axis=1) + (cross * self.left).sum(axis=1), 0)

    def sum_of_squares(self) -> float:
        return float(self.row_squares().sum())
