/* Playback with no device: the test pulls from the mixer as the audio callback would. */
#include <math.h>

#include "core/audio/feed.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define PULL_FRAMES 100
#define TONE_HZ 50.0
/* The tone's own steepest step is 0.02. */
#define CLICK 0.04f

typedef struct
{
  TierceTracks *tracks;
  TierceMixer *mixer;
  TierceFeed *feed;
  GArray *heard;
  double slowness;
} Rig;

static void
rig_clear (Rig *rig)
{
  g_clear_pointer (&rig->feed, tierce_feed_free);
  tierce_mixer_free (rig->mixer);
  tierce_tracks_unref (rig->tracks);
  g_array_unref (rig->heard);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rig, rig_clear)

static float
get_tone (double seconds)
{
  return (float) (0.5 * cos (2.0 * G_PI * TONE_HZ * seconds));
}

static TierceMatrix *
render_constant (gconstpointer source, TierceSpan span, guint n_channels)
{
  TierceMatrix *track = tierce_matrix_new (1, (gsize) tierce_span_length (span));

  for (gsize i = 0; i < track->n_columns; i++)
    track->values[i] = -0.25f;
  return track;
}

static void
set_gains (Rig *rig, float tone, float constant)
{
  const float gains[TIERCE_MAX_TRACKS] = { tone, constant };

  tierce_mixer_set_gains (rig->mixer, gains);
}

/* Twenty seconds of two tracks: a tone and a constant. */
static Rig
make_rig (void)
{
  g_autoptr (TierceMatrix) tone = tierce_matrix_new ((gsize) 20 * RATE, 1);

  for (gsize i = 0; i < tone->n_rows; i++)
    tone->values[i] = get_tone ((double) i / RATE);

  g_autoptr (TierceRecording) recording = fixture_recording (tone, RATE);
  Rig rig = { tierce_tracks_new (recording, 1, render_constant, NULL, NULL), tierce_mixer_new (),
              NULL, g_array_new (FALSE, FALSE, sizeof (float)), 1.0 };

  set_gains (&rig, 1.0f, 0.0f);
  return rig;
}

static void
play (Rig *rig, gint64 position, TierceSpan loop, guint rate)
{
  g_clear_pointer (&rig->feed, tierce_feed_free);
  rig->feed = tierce_feed_new (rig->mixer, rig->tracks, position, loop, rig->slowness, rate);
}

/* Returns the last sample. */
static float
hear (Rig *rig, gsize n_frames)
{
  float stereo[2 * PULL_FRAMES] = { 0 };

  for (gsize done = 0; done < n_frames; done += PULL_FRAMES)
    {
      while (rig->feed != NULL && tierce_feed_step (rig->feed))
        continue;
      tierce_mixer_pull (rig->mixer, stereo, PULL_FRAMES, 2);
      for (gsize i = 0; i < PULL_FRAMES; i++)
        g_array_append_val (rig->heard, stereo[2 * i + 1]);
    }
  return stereo[2 * PULL_FRAMES - 1];
}

static void
assert_smooth (const Rig *rig)
{
  for (guint i = 0; i < rig->heard->len; i++)
    g_assert_cmpfloat (fabsf (g_array_index (rig->heard, float, i)
                              - (i > 0 ? g_array_index (rig->heard, float, i - 1) : 0.0f)),
                       <, CLICK);
  g_assert_cmpuint (tierce_mixer_get_n_dropouts (rig->mixer), ==, 0);
}

static void
test_solo_seek_and_pause_do_not_click (void)
{
  g_auto (Rig) rig = make_rig ();

  play (&rig, 800, (TierceSpan){ 0 }, RATE);
  g_assert_cmpfloat_with_epsilon (hear (&rig, 1000), get_tone (1799.0 / RATE), 1e-6);
  g_assert_cmpint (tierce_mixer_get_position (rig.mixer), ==, 1800);

  set_gains (&rig, 0.0f, 2.0f);
  g_assert_cmpfloat_with_epsilon (hear (&rig, 1100), -0.5f, 1e-6);
  set_gains (&rig, 1.0f, 0.0f);
  hear (&rig, 1100);

  play (&rig, 50040, (TierceSpan){ 0 }, RATE);
  hear (&rig, 2000);
  g_assert_cmpint (ABS (tierce_mixer_get_position (rig.mixer) - 51500), <, 100);

  g_clear_pointer (&rig.feed, tierce_feed_free);
  tierce_mixer_silence (rig.mixer);
  g_assert_cmpfloat (hear (&rig, 600), ==, 0.0f);
  assert_smooth (&rig);
}

static void
test_loop_repeats_without_a_click (void)
{
  g_auto (Rig) rig = make_rig ();

  play (&rig, 1000, (TierceSpan){ 1000, 3000 }, RATE);
  g_assert_cmpfloat_with_epsilon (hear (&rig, 10500), get_tone (1499.0 / RATE), 1e-6);
  g_assert_cmpint (tierce_mixer_get_position (rig.mixer), ==, 1500);
  assert_smooth (&rig);
}

static void
test_another_rate_keeps_pitch_and_length (void)
{
  g_auto (Rig) rig = make_rig ();

  play (&rig, 0, (TierceSpan){ 0 }, 11025);
  g_assert_cmpfloat_with_epsilon (hear (&rig, 100000), get_tone (99999.0 / 11025), 1e-3);
  hear (&rig, 120400);
  g_assert_false (tierce_feed_is_done (rig.feed));
  hear (&rig, 200);
  g_assert_true (tierce_feed_is_done (rig.feed));
  assert_smooth (&rig);
}

static void
test_half_speed_keeps_the_pitch (void)
{
  g_auto (Rig) rig = make_rig ();
  int n_crossings = 0;

  rig.slowness = 2.0;
  play (&rig, 0, (TierceSpan){ 0 }, RATE);
  hear (&rig, (gsize) 10 * RATE);
  for (guint i = 5 * RATE; i < 10 * RATE; i++)
    n_crossings += g_array_index (rig.heard, float, i - 1) < 0.0f
                   && g_array_index (rig.heard, float, i) >= 0.0f;
  g_assert_cmpfloat_with_epsilon (n_crossings / 5.0, TONE_HZ, 1.0);
  g_assert_cmpfloat_with_epsilon ((double) tierce_mixer_get_position (rig.mixer) / RATE, 5.0, 0.2);
  hear (&rig, (gsize) 31 * RATE);
  g_assert_true (tierce_feed_is_done (rig.feed));
}

static void
test_starving_counts_as_a_dropout (void)
{
  g_auto (Rig) rig = make_rig ();

  play (&rig, 0, (TierceSpan){ 0 }, RATE);
  hear (&rig, 100);
  g_clear_pointer (&rig.feed, tierce_feed_free);
  hear (&rig, 100000);
  g_assert_cmpuint (tierce_mixer_get_n_dropouts (rig.mixer), ==, 1);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (solo_seek_and_pause_do_not_click);
  ADD_TEST (loop_repeats_without_a_click);
  ADD_TEST (another_rate_keeps_pitch_and_length);
  ADD_TEST (half_speed_keeps_the_pitch);
  ADD_TEST (starving_counts_as_a_dropout);
  return g_test_run ();
}
