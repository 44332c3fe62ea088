#include "core/factor/lasso.h"

#include <math.h>

#define TOLERANCE 1e-4f /* Of the greatest correlation: a smaller step counts as none. */
#define MAX_ROUNDS 20
#define MAX_SWEEPS 100

float
tierce_atom_get_norm (const TierceAtom *self)
{
  double sum = 0.0;

  for (gsize i = 0; i < TIERCE_ATOM_SIZE; i++)
    sum += (double) self->values[i] * self->values[i];
  return (float) sqrt (sum);
}

float
tierce_atom_dot (const TierceAtom *self, const float *vector)
{
  float sum = 0.0f;

  for (gsize i = 0; i < TIERCE_ATOM_SIZE; i++)
    sum += self->values[i] * vector[self->bins[i]];
  return sum;
}

void
tierce_atom_add (const TierceAtom *self, float weight, float *vector)
{
  for (gsize i = 0; i < TIERCE_ATOM_SIZE; i++)
    vector[self->bins[i]] += weight * self->values[i];
}

/* Gives each weight in turn its best value; unless @all, only those that are not zero.
 * Returns: the largest step. */
static float
sweep (const TierceAtom *atoms, gsize n_atoms, gboolean all, float penalty, float *residual,
       float *weights)
{
  float largest = 0.0f;

  for (gsize i = 0; i < n_atoms; i++)
    {
      if (!all && weights[i] == 0.0f)
        continue;

      const float unbound = weights[i] + tierce_atom_dot (&atoms[i], residual);
      const float shrunk = copysignf (fmaxf (fabsf (unbound) - penalty, 0.0f), unbound);

      if (shrunk != weights[i])
        tierce_atom_add (&atoms[i], weights[i] - shrunk, residual);
      largest = fmaxf (largest, fabsf (shrunk - weights[i]));
      weights[i] = shrunk;
    }
  return largest;
}

void
tierce_lasso_solve (const TierceAtom *atoms, gsize n_atoms, double lambda, float *residual,
                    float *weights)
{
  float greatest = 0.0f;

  for (gsize i = 0; i < n_atoms; i++)
    {
      greatest = fmaxf (greatest, fabsf (tierce_atom_dot (&atoms[i], residual)));
      weights[i] = 0.0f;
    }

  const float penalty = (float) lambda * greatest;
  const float enough = TOLERANCE * greatest;

  for (guint round = 0;
       round < MAX_ROUNDS && sweep (atoms, n_atoms, TRUE, penalty, residual, weights) > enough;
       round++)
    for (guint i = 0; i < MAX_SWEEPS; i++)
      if (sweep (atoms, n_atoms, FALSE, penalty, residual, weights) <= enough)
        break;
}
