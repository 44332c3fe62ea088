/* The linear algebra under the signed factorisations, on LAPACK. Private to factor/.
 *
 * Each function returns NULL, or 0, if it is cancelled or LAPACK does not converge. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/progress.h"

/* A copy in which every row has a mean of 0. */
TierceMatrix *tierce_centre_rows (const TierceMatrix *matrix);

/* tierce_matrix_multiply() for large matrices: in parallel, and able to stop. */
TierceMatrix *tierce_multiply_in_steps (const TierceMatrix *left, const TierceMatrix *right,
                                        const TierceProgress *progress, GError **error);

/* Of a matrix with no more rows than columns. This and the next do not advance @progress. */
TierceMatrix *tierce_pseudo_invert (const TierceMatrix *matrix, const TierceProgress *progress,
                                    GError **error);

/* The matrix with orthonormal rows that is nearest to @matrix: (M M')^(-1/2) M. */
TierceMatrix *tierce_orthonormalise (const TierceMatrix *matrix, const TierceProgress *progress,
                                     GError **error);

/* The first @count right singular vectors of @data, as rows. Those beyond its rank are zeros. */
TierceMatrix *tierce_find_axes (const TierceMatrix *data, gsize count,
                                const TierceProgress *progress, GError **error);

/* How many of them hold no more than @share of its energy: at least 1, and at most @limit. */
guint tierce_count_axes (const TierceMatrix *data, double share, guint limit,
                         const TierceProgress *progress, GError **error);
