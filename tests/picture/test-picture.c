#include <math.h>

#include "core/picture/picture.h"
#include "tests/support/fixtures.h"

#define HEIGHT 300

static gsize
get_row (const TierceScene *scene, double hz)
{
  return (gsize) ((1.0 - tierce_frequency_axis_get_height (&scene->axis, hz)) * HEIGHT);
}

/* Two seconds at 8000 Hz, with a 1 kHz tone of -20 dB from @start on. */
static TierceRecording *
make_tone (gsize start)
{
  g_autoptr (TierceMatrix) tone = tierce_matrix_new (16000, 1);

  for (gsize i = start; i < tone->n_rows; i++)
    tone->values[i] = (float) (0.1 * sin (2.0 * G_PI * 1000.0 * (double) i / 8000));
  return fixture_recording (tone, 8000);
}

static void
test_a_tone_shows_at_its_pitch_and_level (void)
{
  g_autoptr (TierceRecording) recording = make_tone (0);

  for (TierceScale scale = 0; tierce_scales[scale].name != NULL; scale++)
    {
      const TierceScene scene = { recording, tierce_look_default (recording),
                                  tierce_frequency_axis_whole (scale, 8000) };
      g_autoptr (TiercePicture) picture = tierce_picture_new (&scene, 4000.0, 4000.0, 1, HEIGHT);

      g_assert_cmpfloat_with_epsilon (picture->levels_db[get_row (&scene, 1000.1)], -20.0, 2.0);
      g_assert_cmpfloat (picture->levels_db[get_row (&scene, 1300.0)], <, -80.0);
    }
}

static float
get_level_db (const TierceScene *scene, double position, double hz)
{
  g_autoptr (TiercePicture) picture = tierce_picture_new (scene, position, 1.0, 1, HEIGHT);

  return picture->levels_db[get_row (scene, hz)];
}

static void
test_constant_q_shows_a_tone_and_onsets_only_its_start (void)
{
  g_autoptr (TierceRecording) recording = make_tone (4000);

  for (TierceScale scale = 0; tierce_scales[scale].name != NULL; scale++)
    {
      TierceScene scene = { recording, tierce_look_default (recording),
                            tierce_frequency_axis_whole (scale, 8000) };

      scene.look.transform = TIERCE_TRANSFORM_CONSTANT_Q;
      g_assert_cmpfloat_with_epsilon (get_level_db (&scene, 8000.0, 1000.1), -20.0, 2.0);
      g_assert_cmpfloat (get_level_db (&scene, 8000.0, 1300.0), <, -80.0);
      scene.look.transform = TIERCE_TRANSFORM_ONSETS;
      g_assert_cmpfloat_with_epsilon (get_level_db (&scene, 4000.0, 1000.1), -20.0, 3.0);
      g_assert_cmpfloat (get_level_db (&scene, 3400.0, 1000.1), <, -120.0);
      g_assert_cmpfloat (get_level_db (&scene, 4600.0, 1000.1), <, -120.0);
    }
}

static void
test_every_transform_takes_every_window (void)
{
  static const guint rates[] = { TIERCE_MIN_RATE, TIERCE_MAX_RATE };
  static const guint windows[] = { TIERCE_MIN_PICTURE_WINDOW, TIERCE_MAX_PICTURE_WINDOW };

  for (TierceTransform transform = 0; tierce_transforms[transform].name != NULL; transform++)
    for (gsize i = 0; i < 4; i++)
      {
        g_autoptr (TierceRecording) noise = fixture_noise (rates[i / 2], 2, 1000);
        const TierceScene scene = { noise,
                                    { windows[i % 2], -100.0, 0.0, .transform = transform },
                                    tierce_frequency_axis_whole (TIERCE_SCALE_LINEAR,
                                                                 rates[i / 2]) };
        g_autoptr (TiercePicture) picture = tierce_picture_new (&scene, 0.0, 1.0, 1, HEIGHT);

        for (gsize y = 0; y < HEIGHT; y++)
          g_assert_cmpfloat (picture->levels_db[y], <, 0.0);
      }
}

static void
test_the_tint_is_the_owners (void)
{
  g_autoptr (Duet) duet = duet_new (8000, 1);
  g_autoptr (TierceSeparation) separation = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);
  TierceScene scene = { duet->mix,
                        tierce_look_default (duet->mix),
                        tierce_frequency_axis_whole (TIERCE_SCALE_LOG, 8000),
                        { duet->mix, separation },
                        TIERCE_PICTURE_TINTED,
                        { 0xff0000, 0x0000ff } };
  /* At 6.15 s the tunes are at 165 and 554 Hz. */
  g_autoptr (TiercePicture) tinted = tierce_picture_new (&scene, 6.15 * 8000, 1.0, 1, HEIGHT);
  const gsize low = get_row (&scene, 164.8);
  const gsize high = get_row (&scene, 554.4);

  g_assert_cmpfloat (tierce_colour_get (tinted->pixels[low], 0), >,
                     tierce_colour_get (tinted->pixels[low], 2) + 80);
  g_assert_cmpfloat (tierce_colour_get (tinted->pixels[high], 2), >,
                     tierce_colour_get (tinted->pixels[high], 0) + 80);

  scene.stem = 0;

  g_autoptr (TiercePicture) stem = tierce_picture_new (&scene, 6.15 * 8000, 1.0, 1, HEIGHT);

  g_assert_cmpfloat (stem->levels_db[low], >, tinted->levels_db[low] - 2.0);
  g_assert_cmpfloat (stem->levels_db[high], <, tinted->levels_db[high] - 15.0);
}

static void
test_labels (void)
{
  g_autoptr (GArray) ticks = tierce_time_ticks_new (3590.0, 3700.0, 0.2);
  g_autofree char *carried = tierce_format_time (59.999, 2);
  g_autofree char *pitch = tierce_format_pitch (442.0, 0.0);
  g_autofree char *sharp = tierce_format_pitch (454.2, 0.45);

  g_assert_cmpuint (ticks->len, ==, 4);
  g_assert_cmpstr (g_array_index (ticks, TierceTick, 1).label, ==, "1:00:30");
  g_assert_cmpstr (carried, ==, "1:00.00");
  g_assert_cmpstr (pitch, ==, "A4 +8");
  g_assert_cmpstr (sharp, ==, "A4 +55");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_tone_shows_at_its_pitch_and_level);
  ADD_TEST (constant_q_shows_a_tone_and_onsets_only_its_start);
  ADD_TEST (every_transform_takes_every_window);
  ADD_TEST (the_tint_is_the_owners);
  ADD_TEST (labels);
  return g_test_run ();
}
