#include "core/explore/suggest.h"

#include <cblas.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/base/pitch.h"
#include "core/dsp/median.h"
#include "core/explore/decomposition-private.h"
#include "core/separate/paint.h"

#define STEP_SECONDS 0.5
#define STEPS_PER_CHECK 256

#define LOUD_QUANTILE 0.9
/* A group is heard where it comes this near to its own loud passages. */
#define RANGE_DB 15.0
#define MIN_REST_STEPS 4

/* Paint comes in boxes that are a step long and a zone high. A zone is a semitone, since a middle
 * voice seldom has a wider band to itself. */
#define LOWEST_ZONE_KEY 33
#define N_ZONES 96
#define MIN_PAINTED_SHARE 0.9f
#define BOXES_PER_STEP 10
/* Leaves most of the room to the user's own paint. */
#define MAX_BOXES (TIERCE_MAX_PATCHES / 5)

typedef struct
{
  gint64 length; /* Of the recording, in audio frames, as is the next. */
  gint64 step_length;
  TierceMatrix *powers; /* Groups x steps, of each group's own members. */
  GArray *boxes[TIERCE_MAX_GROUPS];
} Chart;

typedef struct
{
  guint step;
  guint zone;
  float power;
} Box;

static void
chart_clear (Chart *chart)
{
  for (gsize group = 0; group < chart->powers->n_rows; group++)
    g_array_unref (chart->boxes[group]);
  tierce_matrix_unref (chart->powers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Chart, chart_clear)

static TierceSpan
get_step_span (const Chart *chart, gsize step)
{
  const gint64 start = (gint64) step * chart->step_length;

  return (TierceSpan){ start, MIN (start + chart->step_length, chart->length) };
}

/* The lower edge. The first zone reaches down to 0, and the last is open upwards. */
static double
get_zone_hz (gsize zone)
{
  if (zone == 0)
    return 0.0;
  return zone < N_ZONES ? round (tierce_key_to_hz (LOWEST_ZONE_KEY + (double) zone - 0.5))
                        : TIERCE_TOP_HZ;
}

/* Rank x zones: the power of each spectrum. */
static TierceMatrix *
pool_zones (const TierceDecomposition *decomposition)
{
  const TierceBands *bands = tierce_spectrogram_get_bands (decomposition->spectrogram);
  g_autoptr (TierceMatrix) spectra = tierce_decomposition_dup_spectra (decomposition);
  TierceMatrix *zones = tierce_matrix_new (spectra->n_rows, N_ZONES);

  for (gsize band = 0, zone = 0; band < spectra->n_columns; band++)
    {
      while (zone + 1 < N_ZONES
             && tierce_bands_get_centre_hz (bands, band) >= get_zone_hz (zone + 1))
        zone++;
      for (gsize k = 0; k < spectra->n_rows; k++)
        tierce_matrix_row (zones, k)[zone] += powf (tierce_matrix_row (spectra, k)[band], 2.0f);
    }
  return zones;
}

/* Writes each component's mean power within @span to @powers. */
static void
measure_components (const TierceDecomposition *decomposition, TierceSpan span, float *powers)
{
  const TierceMatrix *activations = decomposition->components->activations;
  const gsize first = tierce_decomposition_get_frame_at (decomposition, span.start);
  const gsize count = tierce_decomposition_get_frame_at (decomposition, span.end) + 1 - first;

  for (gsize k = 0; k < activations->n_columns; k++)
    {
      const float *column = tierce_matrix_row (activations, first) + k;
      const int stride = (int) activations->n_columns;

      powers[k] = cblas_sdot ((int) count, column, stride, column, stride) / (float) count;
    }
}

/* @cells is groups x zones. */
static void
find_boxes (Chart *chart, guint step, const TierceMatrix *cells)
{
  for (guint zone = 0; zone < N_ZONES; zone++)
    {
      const float total = cblas_sasum ((int) cells->n_rows, cells->values + zone, N_ZONES);

      for (gsize group = 0; group < cells->n_rows; group++)
        {
          const Box box = { step, zone, tierce_matrix_row (cells, group)[zone] };

          if (box.power > MIN_PAINTED_SHARE * total)
            g_array_append_val (chart->boxes[group], box);
        }
    }
}

static gboolean
fill_chart (Chart *chart, const TierceDecomposition *decomposition, const TierceGrouping *grouping,
            const TierceProgress *progress, GError **error)
{
  const guint rank = decomposition->components->rank;
  g_autoptr (TierceMatrix) zones = pool_zones (decomposition);
  g_autofree float *powers = g_new0 (float, rank);

  for (guint step = 0; step < chart->powers->n_columns; step++)
    {
      if (step % STEPS_PER_CHECK == 0
          && !tierce_progress_step (progress, step / (double) chart->powers->n_columns, error))
        return FALSE;

      g_autoptr (TierceMatrix) cells = tierce_matrix_new (chart->powers->n_rows, N_ZONES);

      measure_components (decomposition, get_step_span (chart, step), powers);
      for (guint k = 0; k < rank; k++)
        {
          const guint group = tierce_grouping_get_group (grouping, k);

          tierce_matrix_row (chart->powers, group)[step] += powers[k];
          cblas_saxpy (N_ZONES, powers[k], tierce_matrix_row (zones, k), 1,
                       tierce_matrix_row (cells, group), 1);
        }
      find_boxes (chart, step, cells);
    }
  return TRUE;
}

static void
mark_group (TierceSpans *spans, const Chart *chart, gsize group)
{
  const TierceMatrix *powers = chart->powers;
  const float *power = tierce_matrix_row (powers, group);
  g_autofree float *sorted = g_memdup2 (power, powers->n_columns * sizeof (float));
  const double threshold =
      tierce_quantile (sorted, powers->n_columns, LOUD_QUANTILE) * pow (10.0, -RANGE_DB / 10.0);
  gint64 last_end = 0;

  for (gsize step = 0; step < powers->n_columns; step++)
    {
      const gsize loudest =
          cblas_isamax ((int) powers->n_rows, powers->values + step, (int) powers->n_columns);
      TierceSpan span = get_step_span (chart, step);

      if (power[step] <= (loudest == group ? 0.0 : threshold))
        continue;
      if (span.start - last_end < MIN_REST_STEPS * chart->step_length)
        span.start = last_end;
      tierce_spans_join (spans, span);
      last_end = span.end;
    }
}

static int
compare_boxes (gconstpointer a, gconstpointer b)
{
  const float difference = ((const Box *) b)->power - ((const Box *) a)->power;

  return (difference > 0.0f) - (difference < 0.0f);
}

/* Marks say nothing of groups that play together, so each one's loudest boxes are painted too. */
static gboolean
paint_group (TierceMarks *marks, guint index, const Chart *chart, gsize group, GError **error)
{
  const gsize limit =
      MIN (BOXES_PER_STEP * chart->powers->n_columns, MAX_BOXES / chart->powers->n_rows);
  const TierceSpans *spans = tierce_marks_get (marks, index)->spans;
  GArray *boxes = chart->boxes[group];
  g_autofree TiercePatch *patches = g_new (TiercePatch, limit);
  gsize count = 0;

  g_array_sort (boxes, compare_boxes);
  for (guint i = 0; i < boxes->len && count < limit; i++)
    {
      const Box *box = &g_array_index (boxes, Box, i);
      const TierceSpan span = get_step_span (chart, box->step);

      if (tierce_spans_overlap (spans, span))
        patches[count++] =
            tierce_patch_between (span, get_zone_hz (box->zone), get_zone_hz (box->zone + 1));
    }
  return tierce_marks_paint (marks, (int) index, patches, count, error);
}

char *
tierce_name_stem (guint group)
{
  return g_strdup_printf ("stem-%u", group + 1);
}

TierceMarks *
tierce_suggest_marks (const TierceDecomposition *decomposition, const TierceGrouping *grouping,
                      const char *const *names, const TierceProgress *progress, GError **error)
{
  const TierceRecording *recording = tierce_decomposition_get_recording (decomposition);
  const guint n_groups = tierce_grouping_get_n_groups (grouping);
  g_autoptr (TierceMarks) marks = tierce_marks_new ();
  g_auto (Chart) chart = { tierce_recording_get_n_frames (recording),
                           (gint64) (STEP_SECONDS * tierce_recording_get_rate (recording)) };

  chart.powers = tierce_matrix_new (
      n_groups, tierce_divide_up ((gsize) chart.length, (gsize) chart.step_length));
  for (guint group = 0; group < n_groups; group++)
    chart.boxes[group] = g_array_new (FALSE, FALSE, sizeof (Box));
  if (!fill_chart (&chart, decomposition, grouping, progress, error))
    return NULL;
  for (guint group = 0; group < n_groups; group++)
    if (tierce_grouping_count_members (grouping, group) > 0)
      {
        g_autofree char *name = names != NULL ? g_strdup (names[group]) : tierce_name_stem (group);

        mark_group (tierce_marks_add (marks, group + 1, name, NULL)->spans, &chart, group);
        if (!paint_group (marks, tierce_marks_get_n_sources (marks) - 1, &chart, group, error))
          return NULL;
      }
  return g_steal_pointer (&marks);
}
