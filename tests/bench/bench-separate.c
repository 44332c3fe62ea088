/* A four-minute song from file to stems, and how soon a moved mark can be heard.
 * Usage: bench-separate [AUDIO MARKS] */
#include "core/audio/decode.h"
#include "core/base/init.h"
#include "core/base/parallel.h"
#include "core/separate/export.h"
#include "core/separate/stems.h"
#include "tests/support/fixtures.h"
#include "tests/support/long-song.h"

#define VISIBLE_SECONDS 30
#define FIRST_SOUND_FRAMES 12288

typedef struct
{
  GTimer *timer;
  GCancellable *cancellable;
  TierceSpan visible;
  const TierceSeparation *draft;
  double playing_seconds;
  double rendered_seconds;
} Edit;

static void
render_block (gsize index, gpointer user_data)
{
  const Edit *edit = user_data;
  const gint64 length = tierce_stems_get_block_frames (edit->draft);
  const gint64 start = edit->visible.start + (gint64) index * length;

  tierce_matrix_unref (tierce_stems_render (
      edit->draft, (TierceSpan){ start, MIN (start + length, edit->visible.end) }));
}

/* Playback needs only its first piece to begin; the whole span is rendered to be strict. */
static void
hear_draft (const TierceSeparation *draft, gpointer user_data)
{
  Edit *edit = user_data;

  edit->draft = draft;
  tierce_matrix_unref (tierce_stems_render (
      draft, (TierceSpan){ edit->visible.start, edit->visible.start + FIRST_SOUND_FRAMES }));
  edit->playing_seconds = g_timer_elapsed (edit->timer, NULL);
  tierce_parallel_for (tierce_divide_up ((gsize) tierce_span_length (edit->visible),
                                         (gsize) tierce_stems_get_block_frames (draft)),
                       render_block, edit);
  edit->rendered_seconds = g_timer_elapsed (edit->timer, NULL);
  g_cancellable_cancel (edit->cancellable);
}

int
main (int argc, char **argv)
{
  tierce_init ();

  g_autofree char *folder = g_dir_make_tmp ("tierce-bench-XXXXXX", NULL);
  g_autoptr (TierceDocument) song = long_song_new (argv, 4, folder);
  g_autoptr (TierceOutput) output = tierce_output_new (FALSE);
  g_autoptr (GTimer) timer = g_timer_new ();
  g_autoptr (TierceRecording) recording = tierce_decode (song->recording_path, NULL, NULL, NULL);
  const double decoded = g_timer_elapsed (timer, NULL);
  TierceSeparationRequest request = { recording, song->marks, song->settings };
  g_autoptr (TierceSeparation) separation = tierce_separate (&request, NULL, NULL);
  const double separated = g_timer_elapsed (timer, NULL);

  g_assert_true (tierce_export_stems (
                     &(TierceStemSet){ tierce_separation_get_recording (separation), separation },
                     NULL, output, folder, TIERCE_AUDIO_FORMAT_WAV_FLOAT, NULL, NULL, NULL)
                 && tierce_output_commit (output, NULL));

  const double whole = g_timer_elapsed (timer, NULL);
  const gint64 rate = tierce_recording_get_rate (recording);
  TierceSpans *spans = tierce_marks_edit (song->marks, 0)->spans;
  const TierceSpan mark = tierce_spans_get (spans, tierce_spans_get_count (spans) / 2);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  const TierceProgress progress = tierce_progress_make (cancellable, NULL, NULL);
  Edit edit = { timer, cancellable,
                tierce_span_shift_within ((TierceSpan){ 0, VISIBLE_SECONDS * rate },
                                          mark.start - rate,
                                          tierce_recording_get_span (recording)) };

  tierce_spans_subtract (spans, mark);
  tierce_spans_add (spans,
                    tierce_span_shift_within (mark, rate, tierce_recording_get_span (recording)));
  request = (TierceSeparationRequest){ recording,  song->marks,  song->settings, NULL,
                                       separation, edit.visible, hear_draft,     &edit };
  g_timer_start (timer);
  g_assert_null (tierce_separate (&request, &progress, NULL));

  g_print ("%.0f s of sound: decode %.2f s, separate %.2f s, write %.2f s; %.0f x real time\n",
           tierce_recording_get_seconds (recording), decoded, separated - decoded,
           whole - separated, tierce_recording_get_seconds (recording) / whole);
  g_print ("After a mark moves, playback begins in %.3f s, %.3f of that run\n",
           edit.playing_seconds, edit.playing_seconds / whole);
  g_print ("and all %d s are rendered in %.3f s, %.3f of that run\n", VISIBLE_SECONDS,
           edit.rendered_seconds, edit.rendered_seconds / whole);
  remove_folder (folder);
  return 0;
}
