/* The LASSO over sparse atoms, by the coordinate descent of Friedman, Hastie and Tibshirani,
 * "Regularization Paths for Generalized Linear Models via Coordinate Descent". */
#pragma once

#include <glib.h>

#define TIERCE_ATOM_SIZE 128

/* The entries of a vector that are not zero. Unused places hold zeros. */
typedef struct
{
  guint16 bins[TIERCE_ATOM_SIZE];
  float values[TIERCE_ATOM_SIZE];
} TierceAtom;

float tierce_atom_get_norm (const TierceAtom *self);
float tierce_atom_dot (const TierceAtom *self, const float *vector);

/* Adds @weight times the atom to @vector. */
void tierce_atom_add (const TierceAtom *self, float weight, float *vector);

/* Finds the @weights, of either sign, that minimise
 *
 *   |y - sum of weight x atom|^2 / 2 + penalty x sum of |weight|,
 *
 * where the penalty is @lambda times the least one that would leave every weight at zero. The atoms
 * have length 1. @residual holds y at first, and what the atoms leave of it at last. */
void tierce_lasso_solve (const TierceAtom *atoms, gsize n_atoms, double lambda, float *residual,
                         float *weights);
