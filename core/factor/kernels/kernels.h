/* The inner loops of the factorisation engine. One source, kernels.c, is compiled once for each
 * level of processor; dispatch.c picks one when the program runs. */
#pragma once

#include <glib.h>

/* Factors are cut into panels of this many frames or bins: three AVX-512 vectors. */
#define TIERCE_PANEL 48
#define TIERCE_TILE_SIZE ((gsize) TIERCE_PANEL * TIERCE_PANEL)

/* Added to the model before it divides or is raised to a power. The data's mean is near 1. */
#define TIERCE_MODEL_FLOOR 1e-12f

/* Where a panel of the factor being updated ("own") meets a panel of the other factor:
 *
 *   data[j][i]  ~  model[j][i]  =  sum over k of other[k][j] * own[k][i]
 *
 * Every row holds TIERCE_PANEL floats, is aligned to 64 bytes and is padded with zeros. */
typedef struct
{
  const float *data;
  const float *own;
  const float *other;
  const guint *components; /* The k for which neither row is all zeros; the rest are skipped. */
  gsize n_components;
  gsize length; /* How many j are not padding. */
} TierceTile;

typedef struct
{
  const char *name;

  /* Adds the tile's part of the two halves of the beta-divergence's gradient:
   *
   *   numerator[k][i]   += sum over j of other[k][j] * data[j][i] * model[j][i]^(beta - 2)
   *   denominator[k][i] += sum over j of other[k][j] * model[j][i]^(beta - 1)
   *
   * For beta 1 and 2 the denominator has a cheaper form, and is left alone. */
  void (*add_gradient) (const TierceTile *tile, float beta, float *numerator, float *denominator);

  /* The beta-divergence of the model from the data. */
  double (*get_cost) (const TierceTile *tile, float beta);

  /* values[i] *= (numerator[i] / denominator[i])^exponent, over aligned panel rows. The quotient
   * is first held between @low and @high. */
  void (*multiply) (float *values, const float *numerator, const float *denominator, gsize n_rows,
                    float exponent, float low, float high);

  /* sums[k] = the sum of aligned panel row k. */
  void (*sum_rows) (const float *values, gsize n_rows, float *sums);

  /* values[i] = values[i]^exponent, to about six digits, for any count and alignment. The values
   * are not negative, and zeros stay zeros. */
  void (*raise) (float *values, gsize count, float exponent);
} TierceKernels;

/* The best kernels for this processor, unless the environment's TIERCE_KERNELS names others. */
const TierceKernels *tierce_kernels_get (void);

/* The kernels that this processor can run, best first; NULL for an @index past the last. */
const TierceKernels *tierce_kernels_get_supported (guint index);

/* Makes tierce_kernels_get() return @kernels; NULL restores the choice. */
void tierce_kernels_force (const TierceKernels *kernels);
