/* NumPy's .npy files, for matrices. */
#pragma once

#include "core/base/matrix.h"

/* Little-endian float32 in C order. */
GBytes *tierce_npy_encode (const TierceMatrix *matrix);

/* Takes two dimensions of float32 or float64, in either byte order and in C or Fortran order. */
TierceMatrix *tierce_npy_decode (GBytes *bytes, GError **error);
TierceMatrix *tierce_npy_load (const char *path, GError **error);
