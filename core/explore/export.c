/* Components and groups as audio files. */
#include "core/explore/export.h"

#include <glib/gi18n.h>

#include "core/audio/sound-files.h"
#include "core/base/error.h"
#include "core/explore/sound.h"
#include "core/explore/suggest.h"
#include "core/separate/marks-file.h"
#include "core/separate/paint.h"

#define PAINT_FILE "paint.txt"

/* The files that are to be written, and the parts of the components in each. */
typedef struct
{
  const TierceDecomposition *decomposition;
  TierceOutput *output;
  const char *folder;
  TierceAudioFormat format;
  GHashTable *taken;
  GPtrArray *files;
  TierceMatrix *parts;
} Plan;

static Plan
plan_make (const TierceDecomposition *decomposition, guint max_files, TierceOutput *output,
           const char *folder, TierceAudioFormat format)
{
  return (Plan){ decomposition,
                 output,
                 folder,
                 format,
                 g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                 g_ptr_array_new (),
                 tierce_matrix_new (max_files, tierce_decomposition_get_rank (decomposition)) };
}

static void
plan_clear (Plan *plan)
{
  g_hash_table_unref (plan->taken);
  g_ptr_array_unref (plan->files);
  tierce_matrix_unref (plan->parts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Plan, plan_clear)

static char *
plan_make_path (Plan *plan, const char *name)
{
  g_autofree char *file_name =
      tierce_make_file_name (name, tierce_audio_format_get_extension (plan->format), plan->taken);

  return g_build_filename (plan->folder, file_name, NULL);
}

/* Returns: the new file's row of parts, or NULL. */
static float *
plan_add (Plan *plan, const char *name, GError **error)
{
  g_autofree char *path = plan_make_path (plan, name);
  TierceOutputFile *file = tierce_output_add (plan->output, path, error);

  if (file == NULL)
    return NULL;
  g_ptr_array_add (plan->files, file);
  return tierce_matrix_row (plan->parts, plan->files->len - 1);
}

/* An earlier run may have written more files, which would pass for some of these. Frees @path. */
static void
warn_if_left (char *path, GPtrArray *warnings)
{
  if (g_file_test (path, G_FILE_TEST_EXISTS))
    tierce_warn_at (warnings, path, 0,
                    _ ("This file was there before, and does not belong with the new ones."));
  g_free (path);
}

static TierceMatrix *
render_files (gconstpointer source, TierceSpan sounds, TierceSpan span)
{
  const Plan *plan = source;
  const TierceMatrix parts = { (gsize) tierce_span_length (sounds), plan->parts->n_columns,
                               tierce_matrix_row (plan->parts, (gsize) sounds.start) };

  return tierce_decomposition_render (plan->decomposition, &parts, span);
}

static gboolean
plan_write (const Plan *plan, GPtrArray *warnings, const TierceProgress *progress, GError **error)
{
  const TierceSounds sounds = { tierce_decomposition_get_recording (plan->decomposition),
                                plan->files->len,
                                tierce_decomposition_get_block_frames (plan->decomposition),
                                render_files, plan };

  return tierce_sounds_write (&sounds, (TierceOutputFile *const *) plan->files->pdata, plan->format,
                              warnings, progress, error);
}

static char *
name_component (guint component)
{
  return g_strdup_printf ("component-%03u", component + 1);
}

gboolean
tierce_export_components (const TierceDecomposition *decomposition, const gboolean *chosen,
                          TierceOutput *output, const char *folder, TierceAudioFormat format,
                          GPtrArray *warnings, const TierceProgress *progress, GError **error)
{
  const guint rank = tierce_decomposition_get_rank (decomposition);
  g_autofree char *next = name_component (rank);
  g_auto (Plan) plan = plan_make (decomposition, rank, output, folder, format);

  for (guint k = 0; k < rank; k++)
    if (chosen == NULL || chosen[k])
      {
        g_autofree char *name = name_component (k);
        float *parts = plan_add (&plan, name, error);

        if (parts == NULL)
          return FALSE;
        parts[k] = 1.0f;
      }
  warn_if_left (plan_make_path (&plan, next), warnings);
  return plan_write (&plan, warnings, progress, error);
}

static gboolean
add_labels (const Plan *plan, const char *name, GBytes *(*encode) (const TierceMarks *, guint),
            const TierceMarks *marks, GError **error)
{
  g_autofree char *path = g_build_filename (plan->folder, name, NULL);
  g_autoptr (GBytes) labels = encode (
      marks, tierce_recording_get_rate (tierce_decomposition_get_recording (plan->decomposition)));

  return tierce_output_add_bytes (plan->output, path, labels, error);
}

gboolean
tierce_export_groups (const TierceDecomposition *decomposition, const TierceGrouping *grouping,
                      const char *const *names, TierceOutput *output, const char *folder,
                      TierceAudioFormat format, GPtrArray *warnings, const TierceProgress *progress,
                      GError **error)
{
  const TierceMatrix *parts = tierce_grouping_get_parts (grouping);
  const TierceProgress suggesting = tierce_progress_slice (progress, 0.0, 0.0);
  g_autoptr (TierceMarks) marks =
      tierce_suggest_marks (decomposition, grouping, names, &suggesting, error);
  g_auto (Plan) plan = plan_make (decomposition, (guint) parts->n_rows, output, folder, format);

  if (marks == NULL)
    return FALSE;
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      const TierceSource *source = tierce_marks_get (marks, i);
      float *row = plan_add (&plan, source->name, error);

      if (row == NULL)
        return FALSE;
      memcpy (row, tierce_matrix_row (parts, source->id - 1), parts->n_columns * sizeof (float));
    }

  g_autofree char *next = tierce_name_stem ((guint) parts->n_rows);
  const gboolean has_paint = tierce_marks_count_paint (marks) > 0;

  if (names == NULL)
    warn_if_left (plan_make_path (&plan, next), warnings);
  if (!has_paint)
    warn_if_left (g_build_filename (folder, PAINT_FILE, NULL), warnings);
  return add_labels (&plan, TIERCE_SUGGESTED_MARKS_FILE, tierce_marks_encode_labels, marks, error)
         && (!has_paint || add_labels (&plan, PAINT_FILE, tierce_marks_encode_paint, marks, error))
         && plan_write (&plan, warnings, progress, error);
}
