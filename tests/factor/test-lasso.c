#include <math.h>

#include "core/factor/lasso.h"
#include "tests/support/fixtures.h"

#define N_BINS 200
#define N_ATOMS 300

/* More atoms than bins, and much alike, as the notes of an organ are. */
static TierceAtom *
make_atoms (GRand *generator)
{
  TierceAtom *atoms = g_new0 (TierceAtom, N_ATOMS);

  for (TierceAtom *atom = atoms; atom < atoms + N_ATOMS; atom++)
    {
      const int first = g_rand_int_range (generator, 0, N_BINS - TIERCE_ATOM_SIZE + 1);

      for (int i = 0; i < TIERCE_ATOM_SIZE; i++)
        {
          atom->bins[i] = (guint16) (first + i);
          atom->values[i] = (float) pow (g_rand_double (generator), 4.0);
        }

      const float norm = tierce_atom_get_norm (atom);

      for (int i = 0; i < TIERCE_ATOM_SIZE; i++)
        atom->values[i] /= norm;
    }
  return atoms;
}

/* At the minimum, an atom's correlation with the residual is the penalty, with its weight's sign,
 * and no more than the penalty where the weight is zero. Returns: how many weights are not. */
static guint
assert_optimal (const TierceAtom *atoms, const float *y, double lambda)
{
  float residual[N_BINS];
  float weights[N_ATOMS];
  double greatest = 0.0;
  guint count = 0;

  memcpy (residual, y, sizeof residual);
  tierce_lasso_solve (atoms, N_ATOMS, lambda, residual, weights);
  memcpy (residual, y, sizeof residual);
  for (gsize i = 0; i < N_ATOMS; i++)
    {
      greatest = MAX (greatest, fabsf (tierce_atom_dot (&atoms[i], y)));
      tierce_atom_add (&atoms[i], -weights[i], residual);
    }
  for (gsize i = 0; i < N_ATOMS; i++)
    {
      const double correlation = tierce_atom_dot (&atoms[i], residual) / greatest;

      if (weights[i] == 0.0f)
        g_assert_cmpfloat (fabs (correlation), <, lambda + 5e-4);
      else
        g_assert_cmpfloat_with_epsilon (correlation, copysign (lambda, weights[i]), 5e-4);
      count += weights[i] != 0.0f;
    }
  return count;
}

static void
test_meets_the_conditions_of_a_minimum (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autofree TierceAtom *atoms = make_atoms (generator);
  g_autoptr (TierceMatrix) y = tierce_matrix_new_random (1, N_BINS, 0.0f, 0.1f, generator);

  tierce_atom_add (&atoms[7], 3.0f, y->values);
  tierce_atom_add (&atoms[70], -2.0f, y->values);
  g_assert_cmpuint (assert_optimal (atoms, y->values, 1.0), ==, 0);
  g_assert_cmpuint (assert_optimal (atoms, y->values, 0.2), <, 10);
  g_assert_cmpuint (assert_optimal (atoms, y->values, 0.01), >, 10);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (meets_the_conditions_of_a_minimum);
  return g_test_run ();
}
