/* The factors as tables and arrays, in the papers' orientation: V (bands x frames) ~ W H. */
#include <glib/gi18n.h>

#include "core/explore/export.h"
#include "core/formats/npy.h"
#include "core/formats/table.h"

#define ROWS_PER_WRITE 512

const TierceChoice tierce_factor_formats[] = {
  { "npy", N_ ("NumPy Arrays") },
  { "csv", N_ ("CSV Tables") },
  { 0 },
};

typedef struct
{
  TierceOutput *output;
  const char *folder;
  const TierceProgress *progress;
} Target;

static TierceOutputFile *
add_file (const Target *target, const char *name, GError **error)
{
  g_autofree char *path = g_build_filename (target->folder, name, NULL);

  return tierce_output_add (target->output, path, error);
}

/* Writes @text and empties it. */
static gboolean
flush (TierceOutputFile *file, GString *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text->str, text->len);
  const gboolean written = tierce_output_file_write (file, bytes, error);

  g_string_truncate (text, 0);
  return written;
}

static gboolean
add_array (const Target *target, const char *name, const TierceMatrix *matrix, GError **error)
{
  TierceOutputFile *file = add_file (target, name, error);

  if (file == NULL || !tierce_progress_step (target->progress, 0.0, error))
    return FALSE;

  g_autoptr (GBytes) bytes = tierce_npy_encode (matrix);

  return tierce_output_file_write (file, bytes, error);
}

/* Each line is an entry of @axis and a row of @values. */
static gboolean
add_table (const Target *target, const char *name, const char *heading, const double *axis,
           const TierceMatrix *values, GError **error)
{
  TierceOutputFile *file = add_file (target, name, error);
  g_autoptr (GString) text = g_string_new (heading);

  if (file == NULL)
    return FALSE;
  for (gsize row = 0; row < values->n_rows; row++)
    {
      tierce_table_append_number (text, "%.10g", axis[row], ',');
      for (gsize column = 0; column < values->n_columns; column++)
        tierce_table_append_number (text, "%.6g", tierce_matrix_row (values, row)[column],
                                    column + 1 < values->n_columns ? ',' : '\n');
      if (row % ROWS_PER_WRITE == 0
          && !(
              tierce_progress_step (target->progress, (double) row / (double) values->n_rows, error)
              && flush (file, text, error)))
        return FALSE;
    }
  return flush (file, text, error);
}

static char *
make_heading (const char *axis, guint rank, guint length)
{
  GString *heading = g_string_new (axis);

  for (guint k = 0; k < rank; k++)
    for (guint t = 0; t < length; t++)
      {
        g_string_append_printf (heading, ",component_%u", k + 1);
        if (length > 1)
          g_string_append_printf (heading, "_frame_%u", t);
      }
  return g_string_free (g_string_append_c (heading, '\n'), FALSE);
}

static gboolean
add_axis (const Target *target, const char *name, const double *axis, gsize count, GError **error)
{
  g_autoptr (TierceMatrix) column = tierce_matrix_new (count, 1);

  for (gsize i = 0; i < count; i++)
    column->values[i] = (float) axis[i];
  return add_array (target, name, column, error);
}

static gboolean
add_spectra (const Target *target, const TierceDecomposition *decomposition,
             TierceFactorFormat format, GError **error)
{
  const TierceComponents *components = tierce_decomposition_get_components (decomposition);
  const TierceBands *bands =
      tierce_spectrogram_get_bands (tierce_decomposition_get_spectrogram (decomposition));
  g_autoptr (TierceMatrix) w = tierce_matrix_transpose (components->patterns);
  g_autofree char *heading = make_heading ("frequency_hz", components->rank, components->length);
  g_autofree double *axis = g_new (double, w->n_rows);

  for (gsize band = 0; band < w->n_rows; band++)
    axis[band] = tierce_bands_get_centre_hz (bands, band);
  if (format == TIERCE_FACTOR_FORMAT_CSV)
    return add_table (target, "spectra.csv", heading, axis, w, error);
  return add_array (target, "w.npy", w, error)
         && add_axis (target, "frequencies.npy", axis, w->n_rows, error);
}

static gboolean
add_activations (const Target *target, const TierceDecomposition *decomposition,
                 TierceFactorFormat format, GError **error)
{
  const TierceComponents *components = tierce_decomposition_get_components (decomposition);
  const TierceStft *stft =
      tierce_spectrogram_get_stft (tierce_decomposition_get_spectrogram (decomposition));
  const guint rate = tierce_recording_get_rate (tierce_decomposition_get_recording (decomposition));
  const gsize n_frames = components->activations->n_rows;
  g_autofree char *heading = make_heading ("time_s", components->rank, 1);
  g_autofree double *axis = g_new (double, n_frames);

  for (gint64 frame = 0; frame < (gint64) n_frames; frame++)
    {
      const TierceSpan window = tierce_stft_get_samples (stft, (TierceSpan){ frame, frame + 1 });

      axis[frame] = 0.5 * (double) (window.start + window.end) / rate;
    }
  if (format == TIERCE_FACTOR_FORMAT_CSV)
    return add_table (target, "activations.csv", heading, axis, components->activations, error);

  g_autoptr (TierceMatrix) h = tierce_matrix_transpose (components->activations);

  return add_array (target, "h.npy", h, error)
         && add_axis (target, "times.npy", axis, n_frames, error);
}

static gboolean
add_costs (const Target *target, const GArray *costs, GError **error)
{
  if (costs->len == 0)
    return TRUE;

  TierceOutputFile *file = add_file (target, "costs.csv", error);
  g_autoptr (GString) text = g_string_new ("iteration,cost\n");

  for (guint i = 0; i < costs->len; i++)
    {
      g_string_append_printf (text, "%u,", i + 1);
      tierce_table_append_number (text, "%.7g", g_array_index (costs, double, i), '\n');
    }
  return file != NULL && flush (file, text, error);
}

static gboolean
add_traits (const Target *target, const TierceDecomposition *decomposition,
            const TierceGrouping *grouping, GError **error)
{
  const guint rate = tierce_recording_get_rate (tierce_decomposition_get_recording (decomposition));
  TierceOutputFile *file = add_file (target, TIERCE_COMPONENTS_FILE, error);
  g_autoptr (GString) text = g_string_new ("component,pitched,frequency_hz,energy,entry_s,stem\n");

  for (guint k = 0; k < tierce_decomposition_get_rank (decomposition); k++)
    {
      const TierceTraits *traits = tierce_decomposition_get_traits (decomposition, k);

      g_string_append_printf (text, "%u,%d,", k + 1, traits->is_pitched);
      tierce_table_append_number (text, "%.1f", traits->pitch_hz, ',');
      tierce_table_append_number (text, "%.6f", traits->energy, ',');
      tierce_table_append_number (text, "%.3f", (double) traits->entry_position / rate, ',');
      if (grouping != NULL)
        g_string_append_printf (text, "%u", tierce_grouping_get_group (grouping, k) + 1);
      g_string_append_c (text, '\n');
    }
  return file != NULL && flush (file, text, error);
}

gboolean
tierce_export_factors (const TierceDecomposition *decomposition, const TierceGrouping *grouping,
                       TierceOutput *output, const char *folder, TierceFactorFormat format,
                       const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);
  const Target small = { output, folder, &standstill };
  const Target large = { output, folder, progress };

  return add_traits (&small, decomposition, grouping, error)
         && add_costs (&small, tierce_decomposition_get_components (decomposition)->costs, error)
         && add_spectra (&small, decomposition, format, error)
         && add_activations (&large, decomposition, format, error);
}
