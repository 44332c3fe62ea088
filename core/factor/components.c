#include "core/factor/components.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/factor/factorise.h"
#include "core/factor/linear.h"
#include "core/factor/nmf.h"
#include "core/factor/signed.h"

#define VARIANCE_SHARE 0.98
/* Frames x rank x T. A convolutive update holds four such matrices. */
#define MAX_ACTIVATIONS ((gsize) 1 << 25)
/* The Itakura-Saito cost minds every scale alike, and would spend itself on digital silence. */
#define QUIETEST 1e-6f

const TierceChoice tierce_factorisations[] = {
  { "nmf-ed", N_ ("NMF, Euclidean") },
  { "nmf-kl", N_ ("NMF, Kullback-Leibler") },
  { "nmf-is", N_ ("NMF, Itakura-Saito") },
  { "cnmf-ed", N_ ("Convolutive NMF, Euclidean") },
  { "cnmf-kl", N_ ("Convolutive NMF, Kullback-Leibler") },
  { "cnmf-is", N_ ("Convolutive NMF, Itakura-Saito") },
  { "id", N_ ("Interpolative decomposition") },
  { "ica", N_ ("Independent components") },
  { "svd", N_ ("Singular value decomposition") },
  { 0 },
};

gboolean
tierce_factorisation_is_convolutive (TierceFactorisation method)
{
  return method >= TIERCE_FACTORISATION_CNMF_ED && method <= TIERCE_FACTORISATION_CNMF_IS;
}

gboolean
tierce_factorisation_is_signed (TierceFactorisation method)
{
  return method >= TIERCE_FACTORISATION_ID;
}

static float
get_beta (TierceFactorisation method)
{
  static const float betas[] = { TIERCE_BETA_EUCLIDEAN, TIERCE_BETA_KULLBACK_LEIBLER,
                                 TIERCE_BETA_ITAKURA_SAITO };

  return betas[method % G_N_ELEMENTS (betas)];
}

TierceComponentOptions
tierce_component_options_default (TierceFactorisation method)
{
  return (TierceComponentOptions){ method, .length = TIERCE_DEFAULT_PATTERN_LENGTH,
                                   .max_iterations = 200, .tolerance = 1e-4 };
}

TierceComponents *
tierce_components_new (TierceFactorisation method, const TierceMatrix *patterns,
                       const TierceMatrix *activations)
{
  const gsize rank = activations->n_columns;

  g_return_val_if_fail (rank > 0 && patterns->n_rows > 0 && patterns->n_rows % rank == 0, NULL);

  TierceComponents *self = g_atomic_rc_box_new (TierceComponents);

  *self = (TierceComponents){ method,
                              (guint) rank,
                              (guint) (patterns->n_rows / rank),
                              tierce_factorisation_is_signed (method),
                              tierce_matrix_ref (patterns),
                              tierce_matrix_ref (activations),
                              g_array_new (FALSE, FALSE, sizeof (double)) };
  return self;
}

TierceComponents *
tierce_components_ref (const TierceComponents *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
components_clear (gpointer data)
{
  TierceComponents *self = data;

  tierce_matrix_unref (self->patterns);
  tierce_matrix_unref (self->activations);
  g_array_unref (self->costs);
}

void
tierce_components_unref (TierceComponents *self)
{
  g_atomic_rc_box_release_full (self, components_clear);
}

/* Writes the activations of component @k, delayed by each t below @length, from @column on. */
static void
write_delays (TierceMatrix *delays, gsize column, const TierceMatrix *activations, gsize k,
              guint length, gint64 first_frame)
{
  for (gsize row = 0; row < delays->n_rows; row++)
    for (guint t = 0; t < length; t++)
      {
        const gint64 frame = first_frame + (gint64) row - t;

        if (frame >= 0 && frame < (gint64) activations->n_rows)
          tierce_matrix_row (delays, row)[column + t] = tierce_matrix_row (activations, frame)[k];
      }
}

TierceMatrix *
tierce_components_get_model (const TierceComponents *self, const gboolean *chosen,
                             gint64 first_frame, gsize n_frames)
{
  const gsize n_bins = self->patterns->n_columns;
  gsize n_rows = 0;

  for (gsize k = 0; k < self->rank; k++)
    n_rows += chosen == NULL || chosen[k] ? self->length : 0;
  if (n_rows == 0 || n_frames == 0)
    return tierce_matrix_new (n_frames, n_bins);

  g_autoptr (TierceMatrix) delays = tierce_matrix_new (n_frames, n_rows);
  g_autoptr (TierceMatrix) patterns = tierce_matrix_new (n_rows, n_bins);

  for (gsize k = 0, row = 0; k < self->rank; k++)
    if (chosen == NULL || chosen[k])
      {
        write_delays (delays, row, self->activations, k, self->length, first_frame);
        memcpy (tierce_matrix_row (patterns, row),
                tierce_matrix_row (self->patterns, k * self->length),
                self->length * n_bins * sizeof (float));
        row += self->length;
      }
  return tierce_matrix_multiply (delays, patterns);
}

/* Runs the engine from @patterns and @activations, whose model may be on any scale. */
static TierceComponents *
run_nmf (const TierceMatrix *magnitudes, const TierceMatrix *patterns,
         const TierceMatrix *activations, const TierceComponentOptions *options,
         gboolean fixed_patterns, const TierceProgress *progress, GError **error)
{
  const gsize rank = activations->n_columns;
  const double mean = tierce_matrix_get_mean (magnitudes);
  const double scale = mean > 0.0 ? mean : 1.0;
  g_autoptr (GArray) costs = g_array_new (FALSE, FALSE, sizeof (double));
  const TierceNmfOptions engine = { .beta = get_beta (options->method),
                                    .fixed_bases = fixed_patterns,
                                    .accelerate = options->accelerate,
                                    .length = (guint) (patterns->n_rows / rank),
                                    .costs = options->record_costs ? costs : NULL };
  g_autoptr (TierceMatrix) data = tierce_matrix_copy (magnitudes);
  g_autoptr (TierceMatrix) delays = tierce_matrix_new (data->n_rows, patterns->n_rows);

  /* For minutes of sound, even the preparations take a while. */
  if (!tierce_progress_step (progress, 0.0, error))
    return NULL;
  tierce_matrix_scale (data, 1.0 / scale);
  if (engine.beta == TIERCE_BETA_ITAKURA_SAITO)
    for (gsize i = 0; i < tierce_matrix_get_size (data); i++)
      data->values[i] = MAX (data->values[i], QUIETEST);
  for (gsize k = 0; k < rank; k++)
    write_delays (delays, k * engine.length, activations, k, engine.length, 0);
  tierce_matrix_scale (delays,
                       1.0
                           / MAX (tierce_matrix_get_mean (delays) * (double) patterns->n_rows
                                      * tierce_matrix_get_mean (patterns),
                                  TIERCE_MODEL_FLOOR));
  if (!tierce_progress_step (progress, 0.0, error))
    return NULL;

  g_autoptr (TierceNmf) nmf = tierce_nmf_new (data, delays, patterns, &engine);

  if (!tierce_nmf_run (nmf, options->max_iterations, options->tolerance, progress, error))
    return NULL;

  g_autoptr (TierceMatrix) fitted_patterns = tierce_nmf_dup_bases (nmf);
  g_autoptr (TierceMatrix) fitted_delays = tierce_nmf_dup_activations (nmf);
  g_autoptr (TierceMatrix) fitted = tierce_matrix_new (data->n_rows, rank);
  TierceComponents *self = tierce_components_new (options->method, fitted_patterns, fitted);

  for (gsize i = 0; i < tierce_matrix_get_size (fitted); i++)
    fitted->values[i] = (float) (scale * fitted_delays->values[i * engine.length]);
  cblas_dscal ((int) costs->len, pow (scale, engine.beta), (double *) costs->data, 1);
  g_array_append_vals (self->costs, costs->data, costs->len);
  return self;
}

static TierceComponents *
find_non_negative (const TierceMatrix *magnitudes, const TierceComponentOptions *options,
                   const TierceProgress *progress, GError **error)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (options->seed);
  g_autoptr (TierceMatrix) patterns = tierce_matrix_new_random (
      (gsize) options->rank * options->length, magnitudes->n_columns, 0.01f, 1.0f, generator);
  g_autoptr (TierceMatrix) activations =
      tierce_matrix_new_random (magnitudes->n_rows, options->rank, 0.01f, 1.0f, generator);

  return run_nmf (magnitudes, patterns, activations, options, FALSE, progress, error);
}

/* By least squares. ICA's are the mixing matrix, which leaves each frame's mean out of account. */
static TierceMatrix *
project (TierceFactorisation method, const TierceMatrix *patterns, const TierceMatrix *magnitudes,
         const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMatrix) axes = method == TIERCE_FACTORISATION_ICA ? tierce_centre_rows (patterns)
                                                                     : tierce_matrix_ref (patterns);
  g_autoptr (TierceMatrix) inverse = tierce_pseudo_invert (axes, progress, error);

  return inverse != NULL ? tierce_multiply_in_steps (magnitudes, inverse, progress, error) : NULL;
}

static TierceComponents *
find_signed (const TierceMatrix *magnitudes, const TierceComponentOptions *options,
             const TierceProgress *progress, GError **error)
{
  const TierceProgress finding = tierce_progress_slice (progress, 0.0, 0.9);
  const TierceProgress projecting = tierce_progress_slice (progress, 0.9, 1.0);
  g_autoptr (TierceMatrix) patterns =
      tierce_find_signed_patterns (magnitudes, options, &finding, error);
  g_autoptr (TierceMatrix) activations =
      patterns != NULL ? project (options->method, patterns, magnitudes, &projecting, error) : NULL;

  return activations != NULL ? tierce_components_new (options->method, patterns, activations)
                             : NULL;
}

typedef struct
{
  gsize index;
  float norm; /* Of the pattern, with the sign of its largest entry. */
  float level;
} Standing;

static int
compare_standings (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const float difference = ((const Standing *) b)->level - ((const Standing *) a)->level;

  return (difference > 0.0f) - (difference < 0.0f);
}

/* Settles what a factorisation leaves open: each component's place, scale and sign. */
static TierceComponents *
standardise (const TierceComponents *found)
{
  const int rank = (int) found->rank;
  const int size = (int) (found->length * found->patterns->n_columns);
  const int n_frames = (int) found->activations->n_rows;
  g_autofree Standing *order = g_new (Standing, rank);
  g_autoptr (TierceMatrix) patterns =
      tierce_matrix_new (found->patterns->n_rows, found->patterns->n_columns);
  g_autoptr (TierceMatrix) activations = tierce_matrix_new (n_frames, rank);
  TierceComponents *self = tierce_components_new (found->method, patterns, activations);

  for (gsize k = 0; k < found->rank; k++)
    {
      const float *pattern = found->patterns->values + k * size;
      const float norm = cblas_snrm2 (size, pattern, 1);

      order[k] = (Standing){ k, copysignf (norm, pattern[cblas_isamax (size, pattern, 1)]),
                             norm * cblas_snrm2 (n_frames, found->activations->values + k, rank) };
    }
  g_qsort_with_data (order, rank, sizeof (Standing), compare_standings, NULL);
  for (gsize k = 0; k < found->rank && order[k].level > 0.0f; k++)
    {
      cblas_saxpy (size, 1.0f / order[k].norm, found->patterns->values + order[k].index * size, 1,
                   patterns->values + k * size, 1);
      cblas_saxpy (n_frames, order[k].norm, found->activations->values + order[k].index, rank,
                   activations->values + k, rank);
    }
  g_array_append_vals (self->costs, found->costs->data, found->costs->len);
  return self;
}

static gboolean
check_sound (const TierceMatrix *magnitudes, GError **error)
{
  const double mean = tierce_matrix_get_mean (magnitudes);

  return (mean > 0.0 && isfinite (mean))
         || tierce_fail (error, TIERCE_ERROR_INVALID, _ ("There is no sound to take apart."));
}

static gsize
get_max_rank (const TierceMatrix *magnitudes, const TierceComponentOptions *options)
{
  const gsize n_rows = MIN (TIERCE_MAX_RANK, MAX_ACTIVATIONS / magnitudes->n_rows);
  const gsize limit = CLAMP (n_rows / options->length, 1, TIERCE_MAX_COMPONENTS);

  return tierce_factorisation_is_signed (options->method)
             ? MIN (limit, MIN (magnitudes->n_rows, magnitudes->n_columns))
             : limit;
}

static gboolean
check_size (const TierceMatrix *magnitudes, const TierceComponentOptions *options, GError **error)
{
  const gsize limit = get_max_rank (magnitudes, options);

  return options->rank <= limit
         || tierce_fail (
             error, TIERCE_ERROR_TOO_LARGE,
             _ ("The rank is %u, but this method can find at most %zu components here."),
             options->rank, limit);
}

TierceComponents *
tierce_components_find (const TierceMatrix *magnitudes, const TierceComponentOptions *options,
                        const TierceProgress *progress, GError **error)
{
  TierceComponentOptions settled = *options;
  const double share = options->rank == 0 ? 0.2 : 0.0;
  const TierceProgress choosing = tierce_progress_slice (progress, 0.0, share);
  const TierceProgress finding = tierce_progress_slice (progress, share, 1.0);

  if (!tierce_factorisation_is_convolutive (options->method))
    settled.length = 1;
  g_return_val_if_fail (settled.length >= 1 && settled.length <= TIERCE_MAX_PATTERN_LENGTH, NULL);

  if (!check_sound (magnitudes, error))
    return NULL;
  if (options->rank == 0)
    {
      const guint rank = tierce_choose_rank (magnitudes, &choosing, error);

      settled.rank = (guint) MIN (rank, get_max_rank (magnitudes, &settled));
    }
  if (settled.rank == 0 || !check_size (magnitudes, &settled, error))
    return NULL;

  g_autoptr (TierceComponents) found =
      tierce_factorisation_is_signed (options->method)
          ? find_signed (magnitudes, &settled, &finding, error)
          : find_non_negative (magnitudes, &settled, &finding, error);

  return found != NULL ? standardise (found) : NULL;
}

TierceMatrix *
tierce_components_activate (const TierceComponents *self, const TierceMatrix *magnitudes,
                            guint n_iterations, const TierceProgress *progress, GError **error)
{
  g_return_val_if_fail (magnitudes->n_columns == self->patterns->n_columns, NULL);

  if (tierce_matrix_get_mean (magnitudes) == 0.0)
    return tierce_matrix_new (magnitudes->n_rows, self->rank);
  if (self->is_signed)
    return project (self->method, self->patterns, magnitudes, progress, error);

  const TierceComponentOptions options = { self->method, .max_iterations = n_iterations,
                                           .accelerate = TRUE };
  g_autoptr (TierceMatrix) flat = tierce_matrix_new (magnitudes->n_rows, self->rank);

  for (gsize i = 0; i < tierce_matrix_get_size (flat); i++)
    flat->values[i] = 1.0f;

  g_autoptr (TierceComponents) fitted =
      run_nmf (magnitudes, self->patterns, flat, &options, TRUE, progress, error);

  return fitted != NULL ? tierce_matrix_ref (fitted->activations) : NULL;
}

guint
tierce_choose_rank (const TierceMatrix *magnitudes, const TierceProgress *progress, GError **error)
{
  if (!check_sound (magnitudes, error))
    return 0;

  g_autoptr (TierceMatrix) centred = tierce_centre_rows (magnitudes);

  return tierce_count_axes (centred, VARIANCE_SHARE, TIERCE_MAX_COMPONENTS, progress, error);
}
