#include "core/separate/export.h"

#include <glib/gi18n.h>

#include "core/audio/sound-files.h"
#include "core/base/error.h"

#define MAX_FILES (TIERCE_MAX_STEMS + 1)
#define SCAN_FRAMES 65536

/* Stems are rendered all at once. */
G_STATIC_ASSERT (MAX_FILES <= TIERCE_MAX_SOUNDS_AT_ONCE);

struct _TierceStemFiles
{
  TierceAudioFormat format;
  guint count;
  TierceOutputFile *files[MAX_FILES];
};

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

static TierceMatrix *
render_stems (gconstpointer stems, TierceSpan sounds, TierceSpan span)
{
  return tierce_stem_set_render (stems, span);
}

gboolean
tierce_stem_files_write (TierceStemFiles *self, const TierceStemSet *stems, GPtrArray *warnings,
                         const TierceProgress *progress, GError **error)
{
  const TierceSounds sounds = { stems->mix, self->count, tierce_stem_set_get_block_frames (stems),
                                render_stems, stems };

  return tierce_sounds_write (&sounds, self->files, self->format, warnings, progress, error);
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
