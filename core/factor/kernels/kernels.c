/* Compiled once for each level of processor, with KERNEL_LEVEL as its name.
 *
 * Both products of an update keep a block of BLOCK x STRIP vectors in registers. The first builds
 * the model and turns it into weights before it leaves them; the second sums those weights while
 * they are in the first-level cache. The model is never stored. */
#include "core/factor/kernels/kernels.h"

#include "core/factor/kernels/vector.h"

#define ROW (TIERCE_PANEL / LANES) /* Vectors in a row of a panel. */
#define STRIP 3
#if defined(__AVX512F__) || defined(__aarch64__)
#define BLOCK 8 /* 32 registers. */
#else
#define BLOCK 4
#endif

/* A loop that must be written out, for its arrays to live in registers. */
#define UNROLLED(index, count)                                                                     \
  _Pragma ("GCC unroll 8") for (int index = 0; index < (count); index++)

typedef Vector Row[ROW];
typedef float ScalarRow[TIERCE_PANEL];

typedef enum
{
  ITAKURA_SAITO,
  KULLBACK_LEIBLER,
  EUCLIDEAN,
  GENERAL
} Divergence;

static Divergence
classify (float beta)
{
  return beta == 0.0f   ? ITAKURA_SAITO
         : beta == 1.0f ? KULLBACK_LEIBLER
         : beta == 2.0f ? EUCLIDEAN
                        : GENERAL;
}

/* The model in the BLOCK rows from @j and the STRIP vectors from @i. */
INLINE void
build_model (const TierceTile *tile, gsize j, gsize i, Vector model[BLOCK][STRIP])
{
  const Row *own = (const Row *) tile->own;
  const ScalarRow *other = (const ScalarRow *) tile->other;

  UNROLLED (b, BLOCK)
    UNROLLED (s, STRIP)
      model[b][s] = splat (TIERCE_MODEL_FLOOR);

  for (gsize n = 0; n < tile->n_components; n++)
    {
      const Vector *own_strip = &own[tile->components[n]][i];
      const float *other_block = &other[tile->components[n]][j];

      UNROLLED (b, BLOCK)
        UNROLLED (s, STRIP)
          model[b][s] += other_block[b] * own_strip[s];
    }
}

/* upper = data * model^(beta - 2) and, unless beta is 1, lower = model^(beta - 1). */
INLINE void
weigh (const TierceTile *tile, Divergence divergence, float beta, Row *upper, Row *lower)
{
  const Row *data = (const Row *) tile->data;

  for (gsize i = 0; i < ROW; i += STRIP)
    for (gsize j = 0; j < tile->length; j += BLOCK)
      {
        Vector model[BLOCK][STRIP];

        build_model (tile, j, i, model);
        UNROLLED (b, BLOCK)
          UNROLLED (s, STRIP)
            {
              const Vector value = data[j + b][i + s];

              if (divergence == KULLBACK_LEIBLER)
                upper[j + b][i + s] = value * invert (model[b][s]);
              else if (divergence == ITAKURA_SAITO)
                {
                  const Vector inverse = invert (model[b][s]);

                  upper[j + b][i + s] = value * inverse * inverse;
                  lower[j + b][i + s] = inverse;
                }
              else
                lower[j + b][i + s] = model[b][s];
            }
      }

  /* A power needs too many registers to share them with the product. */
  if (divergence == GENERAL)
    for (gsize j = 0; j < tile->length; j++)
      for (gsize i = 0; i < ROW; i++)
        {
          const Vector raised = power (lower[j][i], beta - 2.0f);

          upper[j][i] = data[j][i] * raised;
          lower[j][i] *= raised;
        }
}

/* The second product, for the @count components from @first. */
INLINE void
project_block (const TierceTile *tile, const Row *weights, gsize first, int count, Row *sums)
{
  const ScalarRow *other = (const ScalarRow *) tile->other;
  const guint *components = tile->components + first;
  /* Tiles follow each other in memory. Each block fetches its part of the next one. */
  const char *ahead = (const char *) (tile->data + TIERCE_TILE_SIZE)
                      + first / BLOCK % 3 * sizeof (ScalarRow) * TIERCE_PANEL / 3;

  for (gsize i = 0; i < ROW; i += STRIP)
    {
      Vector sum[BLOCK][STRIP];

      UNROLLED (b, count)
        UNROLLED (s, STRIP)
          sum[b][s] = sums[components[b]][i + s];
      for (gsize j = 0; j < tile->length; j++)
        {
          __builtin_prefetch (ahead + 64 * j, 0, 2);
          UNROLLED (b, count)
            UNROLLED (s, STRIP)
              sum[b][s] += other[components[b]][j] * weights[j][i + s];
        }
      UNROLLED (b, count)
        UNROLLED (s, STRIP)
          sums[components[b]][i + s] = sum[b][s];
    }
}

/* sums[k][i] += sum over j of other[k][j] * weights[j][i] */
static void
project (const TierceTile *shared, const Row *weights, Row *sums)
{
  const TierceTile tile = *shared; /* A copy, which the stores cannot alias. */
  gsize n = 0;

  for (; n + BLOCK <= tile.n_components; n += BLOCK)
    project_block (&tile, weights, n, BLOCK, sums);
  for (; n + BLOCK / 2 <= tile.n_components; n += BLOCK / 2)
    project_block (&tile, weights, n, BLOCK / 2, sums);
  for (; n + 2 <= tile.n_components; n += 2)
    project_block (&tile, weights, n, 2, sums);
  if (n < tile.n_components)
    project_block (&tile, weights, n, 1, sums);
}

static void
add_gradient (const TierceTile *shared, float beta, float *numerator, float *denominator)
{
  const TierceTile tile = *shared;
  Row upper[TIERCE_PANEL];
  Row lower[TIERCE_PANEL];

  switch (classify (beta))
    {
    case EUCLIDEAN:
      project (&tile, (const Row *) tile.data, (Row *) numerator);
      return;
    case KULLBACK_LEIBLER:
      weigh (&tile, KULLBACK_LEIBLER, beta, upper, NULL);
      project (&tile, upper, (Row *) numerator);
      return;
    case ITAKURA_SAITO:
      weigh (&tile, ITAKURA_SAITO, beta, upper, lower);
      break;
    case GENERAL:
      weigh (&tile, GENERAL, beta, upper, lower);
      break;
    }
  project (&tile, upper, (Row *) numerator);
  project (&tile, lower, (Row *) denominator);
}

INLINE Vector
diverge (Vector data, Vector model, Divergence divergence, float beta)
{
  switch (divergence)
    {
    case EUCLIDEAN:
      return 0.5f * (data - model) * (data - model);
    case KULLBACK_LEIBLER:
      return data * logarithm (data / model) - (data - model);
    case ITAKURA_SAITO:
      return (data / model - 1.0f) - logarithm (data / model);
    default:
      return (data * power (data, beta - 1.0f)
              - power (model, beta - 1.0f) * (model + beta * (data - model)))
             / (beta * (beta - 1.0f));
    }
}

static double
get_cost (const TierceTile *tile, float beta)
{
  const Divergence divergence = classify (beta);
  const Row *data = (const Row *) tile->data;
  Vector cost = splat (0.0f);

  for (gsize i = 0; i < ROW; i += STRIP)
    for (gsize j = 0; j < tile->length; j += BLOCK)
      {
        Vector model[BLOCK][STRIP];

        build_model (tile, j, i, model);
        /* With the floor on both sides, padding and true zeros cost nothing. */
        for (int b = 0; b < BLOCK; b++)
          UNROLLED (s, STRIP)
            cost +=
                diverge (data[j + b][i + s] + TIERCE_MODEL_FLOOR, model[b][s], divergence, beta);
      }
  return sum_lanes (cost);
}

static void
multiply (float *values, const float *numerator, const float *denominator, gsize n_rows,
          float exponent, float low, float high)
{
  for (gsize i = 0; i < n_rows * ROW; i++)
    {
      const Vector quotient =
          clamp (((const Vector *) numerator)[i] / ((const Vector *) denominator)[i], low, high);

      ((Vector *) values)[i] *= exponent == 1.0f ? quotient : power (quotient, exponent);
    }
}

static void
sum_rows (const float *values, gsize n_rows, float *sums)
{
  const Row *rows = (const Row *) values;

  for (gsize k = 0; k < n_rows; k++)
    {
      Vector sum = rows[k][0];

      for (gsize i = 1; i < ROW; i++)
        sum += rows[k][i];
      sums[k] = sum_lanes (sum);
    }
}

INLINE void
raise_some (float *values, gsize count, float exponent)
{
  Vector x = splat (0.0f);

  memcpy (&x, values, count * sizeof (float));
  x = power (x, exponent);
  memcpy (values, &x, count * sizeof (float));
}

static void
raise_all (float *values, gsize count, float exponent)
{
  gsize i = 0;

  for (; i + LANES <= count; i += LANES)
    raise_some (values + i, LANES, exponent);
  raise_some (values + i, count - i, exponent);
}

const TierceKernels G_PASTE (tierce_kernels_, KERNEL_LEVEL) = {
  .name = G_STRINGIFY(KERNEL_LEVEL), .add_gradient = add_gradient, .get_cost = get_cost,
                       .multiply = multiply, .sum_rows = sum_rows, .raise = raise_all,
  };
