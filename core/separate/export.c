#include "core/separate/export.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/parallel.h"

#define MAX_FILES (TIERCE_MAX_STEMS + 1)
#define MAX_BLOCKS_AT_ONCE 16
#define SCAN_FRAMES 65536
#define HEADROOM 0.999f

struct _TierceStemFiles
{
  TierceAudioFormat format;
  guint count;
  TierceOutputFile *files[MAX_FILES];
};

/* One pass over the recording. */
typedef struct
{
  const TierceStemSet *stems;
  gboolean clips;
  float gain;
  gint64 start; /* Of the blocks in hand. */
  gsize n_blocks;
  TierceMatrix *blocks[MAX_BLOCKS_AT_ONCE];
  TierceEncoder *encoders[MAX_FILES];
  GError *errors[MAX_FILES];
  float peaks[MAX_FILES];
} Pass;

static void
pass_clear (Pass *pass)
{
  for (guint i = 0; i < MAX_FILES; i++)
    {
      g_clear_pointer (&pass->encoders[i], tierce_encoder_free);
      g_clear_error (&pass->errors[i]);
    }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Pass, pass_clear)

static gboolean
has_unmarked_sound (const TierceRecording *recording, const TierceMarks *marks, gboolean has_drums)
{
  g_autoptr (TierceSpans) gaps =
      tierce_marks_dup_gaps (marks, tierce_recording_get_span (recording));

  /* Drums spill a little into silence, where the pitched sound then has to cancel them. */
  if (has_drums)
    return tierce_spans_get_count (gaps) > 0;
  for (guint i = 0; i < tierce_spans_get_count (gaps); i++)
    for (TierceSpan rest = tierce_spans_get (gaps, i); rest.start < rest.end;
         rest.start += SCAN_FRAMES)
      {
        const TierceSpan block = { rest.start, MIN (rest.start + SCAN_FRAMES, rest.end) };
        g_autofree float *samples = tierce_recording_dup (recording, block);

        for (gint64 at = 0;
             at < tierce_span_length (block) * tierce_recording_get_n_channels (recording); at++)
          if (samples[at] != 0.0f)
            return TRUE;
      }
  return FALSE;
}

TierceStemFiles *
tierce_stem_files_new (TierceOutput *output, const char *folder, const TierceRecording *recording,
                       TierceSpan drum_stems, const TierceMarks *marks, TierceAudioFormat format,
                       GPtrArray *warnings, GError **error)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (TierceStemFiles) self = g_new0 (TierceStemFiles, 1);
  const char *names[MAX_FILES];
  guint n_names = 0;

  /* Scripts look for the names that are ours, so they are not translated. */
  for (gint64 stem = drum_stems.start; stem < drum_stems.end; stem++)
    names[n_names++] = tierce_drum_stems[stem].name;
  for (guint i = 0; marks != NULL && i < tierce_marks_get_n_sources (marks); i++)
    names[n_names++] = tierce_marks_get (marks, i)->name;
  *self = (TierceStemFiles){ format, n_names };
  if (marks != NULL)
    {
      names[n_names++] = "unmarked";
      self->count += has_unmarked_sound (recording, marks, tierce_span_length (drum_stems) > 0);
    }
  for (guint i = 0; i < n_names; i++)
    {
      g_autofree char *file_name =
          tierce_make_file_name (names[i], tierce_audio_format_get_extension (format), taken);
      g_autofree char *path = g_build_filename (folder, file_name, NULL);

      if (i == self->count)
        {
          if (g_file_test (path, G_FILE_TEST_EXISTS))
            tierce_warn_at (warnings, path, 0,
                            _ ("This file was there before, and is not one of the new stems."));
        }
      else if ((self->files[i] = tierce_output_add (output, path, error)) == NULL)
        return NULL;
    }
  return g_steal_pointer (&self);
}

void
tierce_stem_files_free (TierceStemFiles *self)
{
  g_free (self);
}

static void
render_block (gsize index, gpointer user_data)
{
  Pass *pass = user_data;
  const gint64 length = tierce_stem_set_get_block_frames (pass->stems);
  const gint64 start = pass->start + (gint64) index * length;

  pass->blocks[index] = tierce_stem_set_render (
      pass->stems, (TierceSpan){ start, MIN (start + length,
                                             tierce_recording_get_n_frames (pass->stems->mix)) });
}

static void
encode_stem (gsize stem, gpointer user_data)
{
  Pass *pass = user_data;
  const guint n_channels = tierce_recording_get_n_channels (pass->stems->mix);

  for (gsize i = 0; i < pass->n_blocks && pass->errors[stem] == NULL; i++)
    {
      const gsize n_samples = pass->blocks[i]->n_columns;
      float *samples = tierce_matrix_row (pass->blocks[i], stem);
      float peak = pass->peaks[stem];

      for (gsize at = 0; pass->clips && at < n_samples; at++)
        {
          samples[at] *= pass->gain;
          peak = MAX (peak, fabsf (samples[at]));
        }
      pass->peaks[stem] = peak;
      tierce_encoder_write (pass->encoders[stem], samples, n_samples / n_channels,
                            &pass->errors[stem]);
    }
}

/* Sets @peak if the format clips. */
static gboolean
write_all (const TierceStemFiles *self, const TierceStemSet *stems, float gain, float *peak,
           const TierceProgress *progress, GError **error)
{
  const TierceRecording *recording = stems->mix;
  const gint64 n_frames = tierce_recording_get_n_frames (recording);
  const gint64 block_frames = tierce_stem_set_get_block_frames (stems);
  const gsize at_once = MIN (2 * tierce_parallel_get_n_threads (), MAX_BLOCKS_AT_ONCE);
  g_auto (Pass) pass = { stems, tierce_audio_format_clips (self->format), gain };

  for (guint i = 0; i < self->count; i++)
    if ((pass.encoders[i] = tierce_encoder_new (self->files[i], self->format, recording, error))
        == NULL)
      return FALSE;

  for (; pass.start < n_frames; pass.start += (gint64) at_once * block_frames)
    {
      if (!tierce_progress_step (progress, (double) pass.start / (double) n_frames, error))
        return FALSE;
      pass.n_blocks =
          MIN (at_once, tierce_divide_up ((gsize) (n_frames - pass.start), (gsize) block_frames));
      tierce_parallel_for (pass.n_blocks, render_block, &pass);
      tierce_parallel_for (self->count, encode_stem, &pass);
      for (gsize i = 0; i < pass.n_blocks; i++)
        tierce_matrix_unref (pass.blocks[i]);
      for (guint i = 0; i < self->count; i++)
        if (pass.errors[i] != NULL)
          {
            g_propagate_error (error, g_steal_pointer (&pass.errors[i]));
            return FALSE;
          }
    }

  for (guint i = 0; i < self->count; i++)
    {
      *peak = MAX (*peak, pass.peaks[i]);
      if (!tierce_encoder_finish (pass.encoders[i], error))
        return FALSE;
    }
  return TRUE;
}

gboolean
tierce_stem_files_write (TierceStemFiles *self, const TierceStemSet *stems, GPtrArray *warnings,
                         const TierceProgress *progress, GError **error)
{
  float peak = 0.0f;

  if (!write_all (self, stems, 1.0f, &peak, progress, error))
    return FALSE;
  if (peak <= 1.0f)
    return TRUE;
  tierce_warn (warnings,
               _ ("A stem would have clipped in this format, so all were turned down by %.2f dB."),
               20.0 * log10 ((double) peak / HEADROOM));
  return write_all (self, stems, HEADROOM / peak, &peak, progress, error);
}

gboolean
tierce_export_stems (const TierceStemSet *stems, const TierceMarks *names, TierceOutput *output,
                     const char *folder, TierceAudioFormat format, GPtrArray *warnings,
                     const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceMarks) marks = NULL;

  if (stems->separation != NULL)
    {
      marks = tierce_marks_copy (tierce_separation_get_marks (stems->separation));
      tierce_marks_take_names (marks, names);
    }

  g_autoptr (TierceStemFiles) files =
      tierce_stem_files_new (output, folder, stems->mix, tierce_stem_set_get_drum_stems (stems),
                             marks, format, warnings, error);

  return files != NULL && tierce_stem_files_write (files, stems, warnings, progress, error);
}
