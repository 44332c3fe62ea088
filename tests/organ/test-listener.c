#include <math.h>

#include "core/organ/likeness.h"
#include "core/organ/organ-file.h"
#include "tests/support/fixtures.h"
#include "tests/support/recitals.h"

#define N_STOPS 9
#define FIRST_KEY 48
#define LAST_KEY 72
#define STEP 2 /* So half of the pipes are filled in. */

enum
{
  PRINCIPAL,
  MIXTURE = 3,
  GEDACKT,
  FLUTE = 6,
  OBOE,
};

enum
{
  GREAT,
  SWELL
};

static TierceOrgan *organ;

/* Two parts for six seconds. */
static TiercePerformance *
perform (guint division)
{
  TiercePerformance *performance = tierce_performance_new (organ);

  tierce_performance_add_melody (performance, division, "E4:1 F4 G4 E4 A4 G4 F4 E4", 0.6, 0.75);
  tierce_performance_add_melody (performance, division, "C3:2 E3 F3 G3", 0.6, 0.75);
  return performance;
}

static TiercePerformance *
perform_change (void)
{
  TiercePerformance *performance = perform (GREAT);

  tierce_performance_draw (performance, PRINCIPAL, 0.0, 10.0);
  tierce_performance_draw (performance, MIXTURE, 3.6, 10.0);
  return performance;
}

static void
assert_heard (TiercePipework day, const TiercePerformance *performance, TiercePace pace)
{
  g_auto (Recital) recital = recital_new_for (organ, &day, performance);
  g_autoptr (TierceRegistration) found = recital_listen (organ, recital.sound, pace);

  g_assert_cmpfloat (recital_mark (recital.truth, found).f1, >, 0.9);
}

static TiercePipework
another_day (void)
{
  return recital_revisit (tierce_pipework_default (), FALSE, 3);
}

static void
test_a_change_is_heard_at_any_rate_pitch_and_level (void)
{
  static const struct
  {
    guint rate;
    double drift_cents;
    double gain;
  } days[] = { { 22050, 0.0, 1.0 }, { 11025, 30.0, 8.0 }, { 96000, -30.0, 0.2 } };
  g_autoptr (TiercePerformance) performance = perform_change ();

  for (gsize i = 0; i < G_N_ELEMENTS (days); i++)
    {
      TiercePipework day = another_day ();

      day.rate = days[i].rate;
      day.drift_cents = days[i].drift_cents;
      day.gain = days[i].gain;
      assert_heard (day, performance, i == 0 ? TIERCE_PACE_LIVE : TIERCE_PACE_RECORDED);
    }
}

static void
test_a_closing_box_and_a_tremulant_change_no_stop (void)
{
  g_autoptr (TiercePerformance) performance = perform (SWELL);

  tierce_performance_draw (performance, OBOE, 0.0, 10.0);
  tierce_performance_close_box (performance, SWELL, 2.0, 4.0);
  tierce_performance_add_tremulant (performance, SWELL, 1.5, 10.0);
  assert_heard (another_day (), performance, TIERCE_PACE_RECORDED);
}

static void
test_a_four_foot_stop_alone_shows_its_keys (void)
{
  const TiercePipework day = another_day ();
  g_autoptr (TiercePerformance) performance = perform (SWELL);
  TierceLamps lamps;

  tierce_performance_draw (performance, FLUTE, 0.0, 10.0);

  g_auto (Recital) recital = recital_new_for (organ, &day, performance);
  g_autoptr (TierceRegistration) found =
      recital_listen (organ, recital.sound, TIERCE_PACE_RECORDED);

  g_assert_cmpfloat (recital_mark (recital.truth, found).f1, >, 0.9);
  tierce_registration_get_lamps (found, llround (2.7 * day.rate), &lamps);
  for (int key = 0; key < TIERCE_N_KEYS; key++)
    g_assert_cmpint (lamps.held[SWELL][key], ==, key == 52 || key == 67);
}

/* Silence, then hiss, then a buzz whose pitch rises and falls as a voice's does. */
static void
test_what_is_no_organ_lights_nothing (void)
{
  const gsize rate = 22050;
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (9 * rate, 1);
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  double turns = 0.0;

  for (gsize i = 2 * rate; i < sound->n_rows; i++)
    {
      const double seconds = (double) i / (double) rate;

      turns += 140.0 * exp2 (0.3 * sin (9.0 * seconds)) / (double) rate;
      sound->values[i] =
          (float) (seconds < 5.0 ? g_rand_double_range (generator, -0.1, 0.1)
                                 : 0.2 * (fmod (turns, 1.0) - 0.5) * fabs (sin (7.0 * seconds)));
    }

  g_autoptr (TierceRecording) recording = fixture_recording (sound, rate);
  g_autoptr (TierceRegistration) found = recital_listen (organ, recording, TIERCE_PACE_LIVE);

  for (guint stop = 0; stop < N_STOPS; stop++)
    g_assert_cmpuint (
        tierce_spans_get_count (tierce_registration_get_spans (found, stop, TIERCE_SPANS_SOUNDING)),
        ==, 0);
}

static void
log_verdict (const TierceVerdict *verdict, gpointer log)
{
  g_byte_array_append (log, (const guint8 *) verdict, G_STRUCT_OFFSET (TierceVerdict, activations));
  g_byte_array_append (log, (const guint8 *) verdict->activations->values,
                       (guint) (tierce_matrix_get_size (verdict->activations) * sizeof (float)));
}

static GByteArray *
listen_in_blocks (const TierceOrgan *known, const TierceRecording *sound, gint64 n_frames,
                  gint64 block)
{
  GByteArray *log = g_byte_array_new ();
  g_autoptr (TierceListener) listener = tierce_listener_new (
      known, tierce_recording_get_rate (sound), TIERCE_PACE_LIVE, log_verdict, log, NULL);
  g_autofree float *samples = tierce_recording_dup (sound, tierce_recording_get_span (sound));

  for (gint64 start = 0; start < n_frames; start += block)
    tierce_listener_feed (listener, samples + start, (gsize) MIN (block, n_frames - start));
  return log;
}

static void
test_verdicts_depend_only_on_the_sound_so_far (void)
{
  const TiercePipework day = another_day ();
  g_autoptr (TiercePerformance) performance = perform_change ();
  g_autoptr (TierceRecording) sound = tierce_pipework_play (&day, performance, NULL);
  g_autoptr (GBytes) file = tierce_organ_encode (organ);
  g_autofree char *path = fixture_write ("a.tierce-organ", g_bytes_get_data (file, NULL),
                                         (gssize) g_bytes_get_size (file));
  g_autoptr (TierceOrgan) loaded = tierce_organ_load (path, NULL);
  g_autoptr (GByteArray) whole = listen_in_blocks (organ, sound, (gint64) 4 * day.rate, G_MAXINT);
  g_autoptr (GByteArray) start = listen_in_blocks (loaded, sound, (gint64) 3 * day.rate, 331);

  g_assert_cmpuint (start->len, >, whole->len / 2);
  g_assert_cmpmem (start->data, start->len, whole->data, start->len);
}

static void
test_a_borrowed_rank_is_called_alike (void)
{
  g_autoptr (TierceOrgan) larger = tierce_organ_new ("");
  TierceStop borrowed = *tierce_organ_get_stop (organ, OBOE);

  borrowed.division = "Solo";
  g_assert_true (tierce_organ_set_stop (larger, 0, tierce_organ_get_stop (organ, GEDACKT), NULL));
  g_assert_true (tierce_organ_set_stop (larger, 1, tierce_organ_get_stop (organ, OBOE), NULL));
  g_assert_true (tierce_organ_set_stop (larger, 2, &borrowed, NULL));

  g_autoptr (GArray) alike = tierce_organ_find_alike (larger);

  g_assert_cmpuint (alike->len, ==, 1);

  g_autofree char *sentence =
      tierce_likeness_describe (&g_array_index (alike, TierceLikeness, 0), larger);

  g_assert_cmpstr (sentence, ==, "Oboe 8 (Swell) sounds like Oboe 8 (Solo).");
}

static void
test_an_untaught_organ_is_refused (void)
{
  g_autoptr (TierceOrgan) untaught = tierce_pipework_specify (N_STOPS);
  GError *error = NULL;

  g_assert_null (
      tierce_listener_new (untaught, 48000, TIERCE_PACE_LIVE, log_verdict, NULL, &error));
  assert_error_says (&error, "Teach it");
}

int
main (int argc, char **argv)
{
  const TiercePipework pipework = tierce_pipework_default ();

  fixtures_init (&argc, &argv);

  organ = recital_teach (&pipework, N_STOPS, STEP, FIRST_KEY, LAST_KEY);

  ADD_TEST (a_change_is_heard_at_any_rate_pitch_and_level);
  ADD_TEST (a_closing_box_and_a_tremulant_change_no_stop);
  ADD_TEST (a_four_foot_stop_alone_shows_its_keys);
  ADD_TEST (what_is_no_organ_lights_nothing);
  ADD_TEST (verdicts_depend_only_on_the_sound_so_far);
  ADD_TEST (a_borrowed_rank_is_called_alike);
  ADD_TEST (an_untaught_organ_is_refused);
  return g_test_run ();
}
