#include "tests/support/long-song.h"

#include <math.h>

#include "core/audio/decode.h"
#include "core/audio/encode.h"
#include "core/examples/examples.h"
#include "core/separate/marks-file.h"

static void
repeat_marks (TierceMarks *marks, gint64 period, gint64 n_repeats)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      TierceSpans *spans = tierce_marks_edit (marks, i)->spans;
      const guint count = tierce_spans_get_count (spans);

      for (guint j = 0; j < count * (n_repeats - 1); j++)
        tierce_spans_add (spans, (TierceSpan){ tierce_spans_get (spans, j).start + period,
                                               tierce_spans_get (spans, j).end + period });
    }
}

TierceDocument *
long_song_new (char **argv, guint minutes, const char *folder)
{
  const gboolean is_given = g_strv_length (argv) == 3;
  g_autofree char *audio_path =
      is_given ? g_strdup (argv[1]) : g_build_filename (folder, "mix.wav", NULL);
  g_autofree char *marks_path =
      is_given ? g_strdup (argv[2]) : g_build_filename (folder, "marks.txt", NULL);
  g_autofree char *song_path = g_build_filename (folder, "song.wav", NULL);
  g_autoptr (TierceOutput) example = tierce_output_new (TRUE);
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);
  g_autoptr (GError) error = NULL;

  g_assert_true (is_given
                 || (tierce_example_write (TIERCE_EXAMPLE_TRIO, example, folder, NULL)
                     && tierce_output_commit (example, NULL)));

  g_autoptr (TierceRecording) piece = tierce_decode (audio_path, NULL, NULL, &error);
  g_autoptr (TierceMarks) marks =
      piece != NULL ? tierce_marks_load_labels (marks_path, piece, NULL, &error) : NULL;

  g_assert_no_error (error);

  const gint64 n_repeats = llround (ceil (60.0 * minutes / tierce_recording_get_seconds (piece)));
  const gint64 period = tierce_recording_get_n_frames (piece);
  g_autoptr (TierceRecording) song = tierce_recording_new (tierce_recording_get_rate (piece),
                                                           tierce_recording_get_n_channels (piece));
  g_autofree float *samples = tierce_recording_dup (piece, (TierceSpan){ 0, period });

  for (gint64 i = 0; i < n_repeats; i++)
    g_assert_true (tierce_recording_append (song, samples, (gsize) period, NULL));
  g_assert_true (tierce_encode (song, output, song_path, TIERCE_AUDIO_FORMAT_WAV_16, NULL)
                 && tierce_output_commit (output, NULL));
  repeat_marks (marks, period, n_repeats);

  TierceDocument *document = tierce_document_new (song_path, NULL, NULL, NULL);

  g_assert_true (tierce_document_import_marks (document, marks, NULL));
  return document;
}
