#include <math.h>

#include "core/dsp/isolate.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define LOW_HZ 300.0
#define HIGH_HZ 900.0

static float
get_tone (double hz, gint64 position)
{
  return (float) (0.3 * sin (2.0 * G_PI * hz * (double) position / RATE));
}

static TierceMatrix *
render_low (gconstpointer source, TierceSpan span, guint n_channels)
{
  TierceMatrix *track = tierce_matrix_new (1, (gsize) tierce_span_length (span));

  g_assert_cmpint (span.start, >=, 0);
  g_assert_cmpint (span.end, <=, RATE);
  for (gsize i = 0; i < track->n_columns; i++)
    track->values[i] = get_tone (LOW_HZ, span.start + (gint64) i);
  return track;
}

/* A second of both tones, and then of the low one alone. */
static TierceTracks *
isolate_tones (TiercePatch region)
{
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (RATE, 1);

  for (gint64 i = 0; i < RATE; i++)
    sound->values[i] = get_tone (LOW_HZ, i) + get_tone (HIGH_HZ, i);

  g_autoptr (TierceRecording) recording = fixture_recording (sound, RATE);
  g_autoptr (TierceTracks) tracks = tierce_tracks_new (recording, 1, render_low, NULL, NULL);

  return tierce_isolate (tracks, region);
}

static void
test_a_region_sounds_alone (void)
{
  g_autoptr (TierceTracks) tracks = isolate_tones ((TiercePatch){ { 2000, 6000 }, 800, 1000 });
  g_autoptr (TierceMatrix) heard = tierce_tracks_render_stereo (tracks, (TierceSpan){ 0, RATE });

  g_assert_cmpuint (heard->n_columns, ==, 4);
  for (gint64 i = 0; i < RATE; i++)
    {
      const float *frame = tierce_matrix_row (heard, (gsize) i);

      if (i < 2000 || i >= 6000)
        g_assert_cmpfloat (frame[0], ==, 0.0f);
      else if (i > 2050 && i < 5950)
        g_assert_cmpfloat_with_epsilon (frame[0], get_tone (HIGH_HZ, i), 1e-3);
      g_assert_cmpfloat (fabsf (frame[2]), <, 1e-3);
    }
}

static void
test_a_region_has_no_seams (void)
{
  g_autoptr (TierceTracks) tracks = isolate_tones ((TiercePatch){ { 0, RATE }, 298, 303 });
  g_autoptr (TierceMatrix) whole = tierce_tracks_render_stereo (tracks, (TierceSpan){ 0, RATE });
  g_autoptr (TierceMatrix) piece = tierce_tracks_render_stereo (tracks, (TierceSpan){ 3001, 3500 });
  g_autoptr (TierceMatrix) expected = tierce_matrix_cut (whole, 3001, 0, 499, 4);
  float peak = 0.0f;

  assert_matrices_equal (piece, expected);
  for (gsize i = 0; i < tierce_matrix_get_size (piece); i++)
    peak = MAX (peak, piece->values[i]);
  /* The band is narrower than a bin. */
  g_assert_cmpfloat (peak, >, 0.05);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_region_sounds_alone);
  ADD_TEST (a_region_has_no_seams);
  return g_test_run ();
}
