#include "core/compare/comparison.h"

#include <math.h>

#include "core/base/error.h"

#define LOADING_PART 0.02
#define RANKING_PART 0.04
#define PREPARING_PART 0.05
#define MAKING_PART 0.95
/* Factors are kept so that a stem can be heard at once, but a long sweep has too many. */
#define MAX_KEPT_BYTES ((gsize) 128 << 20)

static void
result_clear (gpointer data)
{
  TierceResult *result = data;

  g_free (result->failure);
  g_clear_pointer (&result->components, tierce_components_unref);
}

static void
result_unref (gpointer result)
{
  g_atomic_rc_box_release_full (result, result_clear);
}

TierceComparison *
tierce_comparison_new (const char *const *paths, const TierceCompareSettings *settings)
{
  TierceComparison *self = g_atomic_rc_box_new (TierceComparison);

  *self = (TierceComparison){ .paths = g_strdupv ((char **) paths),
                              .names = tierce_name_sources (paths),
                              .n_sources = g_strv_length ((char **) paths),
                              .settings = *settings,
                              .rank = settings->ranks.values[0],
                              .notes = tierce_warnings_new (),
                              .results = g_ptr_array_new_with_free_func (result_unref) };
  return self;
}

TierceComparison *
tierce_comparison_copy (const TierceComparison *self)
{
  TierceComparison *copy =
      tierce_comparison_new ((const char *const *) self->paths, &self->settings);

  copy->rank = self->rank;
  copy->length_seconds = self->length_seconds;
  for (guint i = 0; i < self->notes->len; i++)
    g_ptr_array_add (copy->notes, g_strdup (self->notes->pdata[i]));
  for (guint i = 0; i < self->results->len; i++)
    g_ptr_array_add (copy->results, g_atomic_rc_box_acquire (self->results->pdata[i]));
  return copy;
}

TierceComparison *
tierce_comparison_ref (const TierceComparison *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
comparison_clear (gpointer data)
{
  TierceComparison *self = data;

  g_strfreev (self->paths);
  g_strfreev (self->names);
  g_ptr_array_unref (self->notes);
  g_ptr_array_unref (self->results);
}

void
tierce_comparison_unref (TierceComparison *self)
{
  g_atomic_rc_box_release_full (self, comparison_clear);
}

TierceResult *
tierce_comparison_add (TierceComparison *self, TierceAttempt attempt)
{
  TierceResult *result = g_atomic_rc_box_new0 (TierceResult);

  result->attempt = attempt;
  for (guint metric = 0; metric < TIERCE_N_METRICS; metric++)
    for (guint place = 0; place <= TIERCE_MEAN; place++)
      result->scores_db[metric][place] = result->spreads_db[metric][place] = NAN;
  g_ptr_array_add (self->results, result);
  return result;
}

gsize
tierce_comparison_get_n_bytes (const TierceComparison *self)
{
  gsize n_values = 0;

  for (guint i = 0; i < self->results->len; i++)
    {
      const TierceComponents *components = ((TierceResult *) self->results->pdata[i])->components;

      if (components != NULL)
        n_values += tierce_matrix_get_size (components->patterns)
                    + tierce_matrix_get_size (components->activations);
    }
  return self->results->len * sizeof (TierceResult) + n_values * sizeof (float);
}

static gboolean
sweep_has (const TierceSweep *sweep, guint value)
{
  for (guint i = 0; i < sweep->count; i++)
    if (sweep->values[i] == value)
      return TRUE;
  return FALSE;
}

/* The TierceAttempts that the settings ask for. */
static GArray *
plan (const TierceComparison *self)
{
  static const TierceSweep once = { 1 };
  GArray *attempts = g_array_new (FALSE, FALSE, sizeof (TierceAttempt));

  for (TierceEntrant entrant = 0; entrant < TIERCE_N_ENTRANTS; entrant++)
    {
      const gboolean has_rank = tierce_entrant_is_factorisation (entrant);
      const TierceSweep *ranks = has_rank ? &self->settings.ranks : &once;
      const TierceSweep *lengths =
          tierce_entrant_is_convolutive (entrant) ? &self->settings.lengths : &once;

      for (guint i = 0; (self->settings.entrants >> entrant & 1) != 0 && i < ranks->count; i++)
        {
          const gboolean is_automatic = has_rank && ranks->values[i] == 0;

          for (guint j = 0; j < lengths->count && !(is_automatic && sweep_has (ranks, self->rank));
               j++)
            {
              const TierceAttempt attempt = { entrant, is_automatic ? self->rank : ranks->values[i],
                                              lengths->values[j] };

              g_array_append_val (attempts, attempt);
            }
        }
    }
  return attempts;
}

/* Roughly how long an attempt takes, for the progress bar. */
static double
get_weight (const TierceAttempt *attempt)
{
  const gboolean iterates = attempt->entrant < (TierceEntrant) TIERCE_FACTORISATION_ID;

  if (tierce_entrant_is_factorisation (attempt->entrant))
    return 8.0 + (iterates ? attempt->rank * MAX (attempt->length, 1) : 0.0);
  return tierce_attempt_is_random (attempt) ? 100.0 : 4.0;
}

/* Adds a run to the mean and the sample's standard deviation, as Welford does. */
static void
add_score (double *mean, double *spread, double score, guint n_before)
{
  const double step = score - *mean;
  const double squares = n_before > 1 ? *spread * *spread * (n_before - 1) : 0.0;

  *mean = n_before > 0 ? *mean + step / (n_before + 1) : score;
  *spread = n_before > 0 ? sqrt ((squares + step * (score - *mean)) / n_before) : NAN;
}

static void
add_run (TierceResult *result, double scores_db[][TIERCE_N_METRICS], guint n_sources,
         double seconds)
{
  for (guint metric = 0; metric < TIERCE_N_METRICS; metric++)
    {
      double sum = 0.0;

      for (guint source = 0; source < n_sources; source++)
        {
          add_score (&result->scores_db[metric][source], &result->spreads_db[metric][source],
                     scores_db[source][metric], result->n_runs);
          sum += scores_db[source][metric];
        }
      add_score (&result->scores_db[metric][TIERCE_MEAN], &result->spreads_db[metric][TIERCE_MEAN],
                 sum / n_sources, result->n_runs);
    }
  result->n_runs++;
  result->seconds += (seconds - result->seconds) / result->n_runs;
}

/* Fills @result, and returns the stems of its first run. */
static TierceMatrix *
run_seeds (TierceResult *result, const TierceCompareSettings *settings,
           const TierceMaterial *material, const TierceJudge *judge, const TierceProgress *progress,
           GError **error)
{
  const guint n_runs = tierce_attempt_is_random (&result->attempt) ? settings->n_seeds : 1;
  g_autoptr (TierceMatrix) first = NULL;

  for (guint run = 0; run < n_runs; run++)
    {
      const double made = (run + MAKING_PART) / n_runs;
      const TierceProgress making = tierce_progress_slice (progress, (double) run / n_runs, made);
      const TierceProgress scoring = tierce_progress_slice (progress, made, (run + 1.0) / n_runs);
      const gint64 began = g_get_monotonic_time ();
      g_autoptr (TierceComponents) components = NULL;
      g_autoptr (TierceMatrix) stems = tierce_attempt_make_stems (
          &result->attempt, material, settings, settings->seed + run, &components, &making, error);
      const double seconds = (double) (g_get_monotonic_time () - began) / G_USEC_PER_SEC;
      double scores_db[TIERCE_MAX_COMPARED][TIERCE_N_METRICS];

      if (stems == NULL || !tierce_judge_score (judge, stems, scores_db, &scoring, error))
        return NULL;
      add_run (result, scores_db, material->n_sources, seconds);
      if (run == 0)
        {
          first = g_steal_pointer (&stems);
          result->components = g_steal_pointer (&components);
        }
    }
  return g_steal_pointer (&first);
}

/* Adds a result, be it a failure. Fails itself only if it is cancelled, and then adds nothing. */
static gboolean
run_attempt (TierceComparison *self, const TierceAttempt *attempt, const TierceMaterial *material,
             const TierceJudge *judge, TierceMatrix **stems, const TierceProgress *progress,
             GError **error)
{
  g_autoptr (GError) failure = NULL;
  TierceResult *result = tierce_comparison_add (self, *attempt);

  *stems = run_seeds (result, &self->settings, material, judge, progress, &failure);
  if (tierce_comparison_get_n_bytes (self) > MAX_KEPT_BYTES)
    g_clear_pointer (&result->components, tierce_components_unref);
  if (failure == NULL)
    return TRUE;
  g_ptr_array_remove_index (self->results, self->results->len - 1);
  if (tierce_error_is_cancelled (failure))
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  tierce_comparison_add (self, *attempt)->failure = g_strdup (failure->message);
  return TRUE;
}

gboolean
tierce_comparison_run (TierceComparison *self, TierceResultFunc func, gpointer user_data,
                       GPtrArray *warnings, const TierceProgress *progress, GError **error)
{
  const TierceProgress loading = tierce_progress_slice (progress, 0.0, LOADING_PART);
  const TierceProgress ranking = tierce_progress_slice (progress, LOADING_PART, RANKING_PART);
  const TierceProgress preparing = tierce_progress_slice (progress, RANKING_PART, PREPARING_PART);
  const TierceProgress running = tierce_progress_slice (progress, PREPARING_PART, 1.0);
  g_autoptr (TierceMaterial) material = tierce_material_load (
      (const char *const *) self->paths, &self->settings, self->notes, warnings, &loading, error);

  if (material == NULL
      || (sweep_has (&self->settings.ranks, 0)
          && (self->rank = tierce_choose_rank (material->magnitudes, &ranking, error)) == 0))
    return FALSE;
  self->length_seconds = (double) material->n_samples / TIERCE_COMPARE_RATE;

  g_autoptr (TierceJudge) judge =
      tierce_judge_new (material->sources, material->n_sources, &preparing, error);
  g_autoptr (GArray) attempts = plan (self);
  gboolean is_going = judge != NULL;
  double total = 0.0;
  double done = 0.0;

  for (guint i = 0; i < attempts->len; i++)
    total += get_weight (&g_array_index (attempts, TierceAttempt, i));
  for (guint i = 0; i < attempts->len && is_going; i++)
    {
      const TierceAttempt *attempt = &g_array_index (attempts, TierceAttempt, i);
      const TierceProgress part =
          tierce_progress_slice (&running, done / total, (done + get_weight (attempt)) / total);
      g_autoptr (TierceMatrix) stems = NULL;

      is_going = tierce_progress_step (&part, 0.0, error)
                 && run_attempt (self, attempt, material, judge, &stems, &part, error)
                 && (func == NULL || func (self, material, stems, user_data, error));
      done += get_weight (attempt);
    }
  return is_going;
}

TierceMatrix *
tierce_comparison_make_stems (const TierceComparison *self, const TierceResult *result,
                              const TierceMaterial *material, const TierceProgress *progress,
                              GError **error)
{
  /* The files may have been changed since. */
  const gboolean fits = result->components != NULL
                        && result->components->activations->n_rows == material->magnitudes->n_rows;
  g_autoptr (TierceComponents) components =
      fits ? tierce_components_ref (result->components) : NULL;

  return tierce_attempt_make_stems (&result->attempt, material, &self->settings,
                                    self->settings.seed, &components, progress, error);
}
