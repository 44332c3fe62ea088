#include <math.h>

#include "core/bells/paper-private.h"
#include "core/examples/clockwork.h"
#include "tests/support/bell-marking.h"
#include "tests/support/fixtures.h"

#define TUNE "G5:1 B5 D6 A5 G5 E6 B5 A5 E6 D6"
#define BEAT_SECONDS 0.4
#define SEED 1

static double
get_cents (double hz, double reference_hz)
{
  return 1200.0 * log2 (hz / reference_hz);
}

static void
test_the_model_finds_the_bell_of_figure_5 (void)
{
  static const double peaks_cents[] = { 6840.0, 8320.0, 9240.0, 9920.0, 10460.0 };
  float spectrum[600] = { 0 };

  for (gsize k = 0; k < G_N_ELEMENTS (peaks_cents); k++)
    spectrum[lround (peaks_cents[k] / PAPER_STEP_CENTS)] = 1.0f;
  spectrum[380] = 2.0f; /* A stranger. */

  g_autofree TiercePaperBell *bell =
      tierce_paper_bell_fit (spectrum, G_N_ELEMENTS (spectrum), PAPER_STEP_CENTS, -1.0);

  g_assert_cmpuint (bell->n_partials, ==, TIERCE_N_CLOCK_PARTIALS);
  for (gsize k = 0; k < G_N_ELEMENTS (peaks_cents); k++)
    g_assert_cmpfloat_with_epsilon (bell->partial_bins[k] * PAPER_STEP_CENTS, peaks_cents[k], 1.0);
  g_assert_cmpfloat (bell->spectrum[380], <, 0.001);
}

static void
assert_same_sound (const TierceBell *bell, const TierceBell *truth)
{
  g_assert_cmpuint (bell->n_partials, ==, truth->n_partials);
  g_assert_cmpfloat (fabs (get_cents (bell->pitch_hz, truth->pitch_hz)), <, 10.0);
  for (guint k = 0; k < bell->n_partials; k++)
    {
      g_assert_cmpfloat (fabs (get_cents (bell->partials[k].hz, truth->partials[k].hz)), <, 25.0);
      /* The room and the beating leave a factor of three. */
      g_assert_cmpfloat (fabsf (logf (bell->partials[k].amplitude / truth->partials[k].amplitude)),
                         <, 1.1);
    }
}

static void
test_a_plain_tune_comes_out_right (void)
{
  g_autoptr (TierceScore) truth = tierce_clockwork_compose (TUNE, BEAT_SECONDS, SEED);
  g_autoptr (TierceRecording) recording = tierce_clockwork_play (truth, SEED, NULL);
  g_autoptr (TierceScore) score = tierce_bell_paper_transcribe (recording, NULL, NULL);

  g_assert_cmpuint (score->bells->len, ==, truth->bells->len);
  g_assert_cmpuint (score->notes->len, ==, truth->notes->len);
  g_assert_cmpuint (score->strikes->len, >=, truth->notes->len);
  for (guint i = 0; i < score->bells->len; i++)
    assert_same_sound (tierce_score_bell (score, i), tierce_score_bell (truth, i));
  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const TierceNote *true_note = tierce_score_note (truth, i);

      g_assert_cmpint (ABS (note->onset - true_note->onset), <, score->rate / 50);
      g_assert_cmpint (tierce_score_find_row (score, note->bell_id), ==,
                       tierce_score_find_row (truth, true_note->bell_id));
      g_assert_cmpfloat (note->confidence, >, 0.5);
      g_assert_cmpfloat_with_epsilon (note->strength, 1.0, 0.6);
      g_assert_cmpuint (note->alternatives[0], !=, note->bell_id);
      g_assert_nonnull (tierce_score_find_bell (score, note->alternatives[0]));
    }
}

static void
test_every_variant_follows_the_tune (void)
{
  g_autoptr (TierceScore) truth = tierce_clockwork_compose (TUNE, BEAT_SECONDS, SEED);
  g_autoptr (TierceRecording) recording = tierce_clockwork_play (truth, SEED, NULL);

  for (TierceBellPaperVariant variant = TIERCE_BELL_PAPER_NO_PROXIMITY;
       variant <= TIERCE_BELL_PAPER_SPARSE_NMF; variant++)
    {
      g_autoptr (TierceScore) score = tierce_bell_paper_run (recording, variant, truth, NULL, NULL);

      g_assert_cmpfloat (mark_notes (truth, score).recall, >=, 0.8);
      g_assert_cmpfloat (mark_notes (truth, score).precision, >=, 0.8);
      if (variant == TIERCE_BELL_PAPER_TRUE_ONSETS)
        g_assert_cmpint (tierce_score_note (score, 3)->onset, ==,
                         tierce_score_note (truth, 3)->onset);
      if (variant >= TIERCE_BELL_PAPER_TRUE_BELLS)
        g_assert_cmpuint (score->bells->len, ==, truth->bells->len);
    }
}

/* Two bells of one bin each, @leap_bins apart, and two certain onsets at frames 0 and @gap_frames.
 * The first is the low bell's; at the second the low bell rises by @low and the high by @high.
 * Returns: the row of the second note's bell. */
static int
choose_second (TierceBellPaperVariant variant, gsize leap_bins, gsize gap_frames, float low,
               float high)
{
  const gsize n_bins = leap_bins + 1;
  g_autoptr (TierceMatrix) deltas = tierce_matrix_new (gap_frames + 1, n_bins);
  const TiercePaperSpectrogram spectrogram = { .rate = 1000, .deltas = deltas };
  const TiercePaperOnset both[] = {
    { 0, 1.0 }, { llround (1000.0 * PAPER_HOP_SECONDS * (double) gap_frames), 1.0 }
  };
  g_autoptr (GArray) onsets = g_array_new (FALSE, FALSE, sizeof (TiercePaperOnset));
  g_autoptr (GPtrArray) bells = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (TierceScore) score = tierce_score_new (1000);

  for (gsize bin = 0; bin < n_bins; bin += leap_bins)
    {
      TiercePaperBell *bell = g_malloc0 (sizeof (TiercePaperBell) + n_bins * sizeof (float));

      bell->partial_bins[0] = (double) bin;
      bell->spectrum[bin] = 1.0f;
      g_ptr_array_add (bells, bell);
      tierce_score_add_bell (score, 440.0 + (double) bin);
    }
  g_array_append_vals (onsets, both, 2);
  tierce_matrix_row (deltas, 0)[0] = 1.0f;
  tierce_matrix_row (deltas, gap_frames)[0] = low;
  tierce_matrix_row (deltas, gap_frames)[leap_bins] = high;
  g_assert_true (
      tierce_paper_choose_notes (&spectrogram, bells, onsets, variant, score, NULL, NULL));
  g_assert_cmpuint (score->notes->len, ==, 2);
  return tierce_score_find_row (score, tierce_score_note (score, 1)->bell_id);
}

static void
test_subtraction_uncovers_a_quick_soft_note (void)
{
  g_assert_cmpint (choose_second (TIERCE_BELL_PAPER_PROPOSED, 10, 2, 0.8f, 0.5f), ==, 1);
  g_assert_cmpint (choose_second (TIERCE_BELL_PAPER_NO_SUBTRACTION, 10, 2, 0.8f, 0.5f), ==, 0);
  g_assert_cmpint (choose_second (TIERCE_BELL_PAPER_PROPOSED, 10, 20, 0.8f, 0.5f), ==, 0);
}

static void
test_proximity_settles_a_doubt (void)
{
  g_assert_cmpint (choose_second (TIERCE_BELL_PAPER_PROPOSED, 60, 20, 0.7f, 0.8f), ==, 0);
  g_assert_cmpint (choose_second (TIERCE_BELL_PAPER_NO_PROXIMITY, 60, 20, 0.7f, 0.8f), ==, 1);
}

static void
test_silence_has_no_bells (void)
{
  g_autoptr (TierceMatrix) nothing = tierce_matrix_new (8000, 1);
  g_autoptr (TierceRecording) silence = fixture_recording (nothing, 8000);
  g_autoptr (TierceScore) score = tierce_bell_paper_transcribe (silence, NULL, NULL);

  g_assert_cmpuint (score->bells->len + score->notes->len + score->strikes->len, ==, 0);
}

static void
test_any_rate_and_length_gives_a_sound_score (void)
{
  static const guint rates[] = { TIERCE_MIN_RATE, 11025, 192000 };

  for (gsize i = 0; i < G_N_ELEMENTS (rates); i++)
    for (gsize n_frames = 1; n_frames <= 10000; n_frames *= 100)
      {
        g_autoptr (TierceRecording) noise = fixture_noise (rates[i], 3, n_frames);
        g_autoptr (TierceScore) score = tierce_bell_paper_transcribe (noise, NULL, NULL);

        g_assert_cmpuint (score->rate, ==, rates[i]);
        for (guint j = 0; j < score->notes->len; j++)
          {
            const TierceNote *note = tierce_score_note (score, j);

            g_assert_true (note->onset >= 0 && note->onset < (gint64) n_frames);
            g_assert_true (note->confidence >= 0.0f && note->confidence <= 1.0f);
            g_assert_cmpfloat (tierce_score_find_bell (score, note->bell_id)->pitch_hz, <=,
                               rates[i] / 2.0);
          }
      }
}

static void
cancel_when_due (double fraction, gpointer user_data)
{
  const TierceProgress *due = user_data;

  if (fraction >= due->to)
    g_cancellable_cancel (due->cancellable);
}

static void
test_each_step_can_be_cancelled (void)
{
  static const double moments[] = { 0.0, 0.25, 0.4, 0.9 };
  g_autoptr (TierceScore) truth = tierce_clockwork_compose ("G5 B5", BEAT_SECONDS, SEED);
  g_autoptr (TierceRecording) recording = tierce_clockwork_play (truth, SEED, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (moments); i++)
    {
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      g_autoptr (GError) error = NULL;
      TierceProgress due = { cancellable, .to = moments[i] };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_when_due, &due);

      g_assert_null (tierce_bell_paper_transcribe (recording, &progress, &error));
      g_assert_true (tierce_error_is_cancelled (error));
    }
}

static void
test_too_long_a_recording_is_refused (void)
{
  g_autoptr (TierceMatrix) nothing =
      tierce_matrix_new ((gsize) TIERCE_MIN_RATE * 60 * TIERCE_BELL_PAPER_MAX_MINUTES + 1, 1);
  g_autoptr (TierceRecording) recording = fixture_recording (nothing, TIERCE_MIN_RATE);
  g_autoptr (GError) error = NULL;

  g_assert_null (tierce_bell_paper_transcribe (recording, NULL, &error));
  assert_error_says (&error, "up to 60 minutes");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (the_model_finds_the_bell_of_figure_5);
  ADD_TEST (a_plain_tune_comes_out_right);
  ADD_TEST (every_variant_follows_the_tune);
  ADD_TEST (subtraction_uncovers_a_quick_soft_note);
  ADD_TEST (proximity_settles_a_doubt);
  ADD_TEST (silence_has_no_bells);
  ADD_TEST (any_rate_and_length_gives_a_sound_score);
  ADD_TEST (each_step_can_be_cancelled);
  ADD_TEST (too_long_a_recording_is_refused);
  return g_test_run ();
}
