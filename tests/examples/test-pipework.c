#include "core/base/pitch.h"
#include "core/examples/pipework.h"
#include "tests/support/fixtures.h"

#define RATE 16000
#define SILENT 1e-4
#define SOUNDING 5e-3

enum
{
  GREAT,
  SWELL,
};

enum
{
  PRINCIPAL = 0,
  OCTAVE = 2,
  GAMBA = 5,
};

static TiercePipework
make_dry (void)
{
  return (TiercePipework){ .rate = RATE, .gain = 1.0 };
}

/* The amplitude at @key during a tenth of a second. */
static double
measure (const TierceRecording *recording, double key, double seconds)
{
  const gint64 first = llround (seconds * RATE);
  const int length = RATE / 10;
  g_autofree float *samples =
      tierce_recording_dup (recording, (TierceSpan){ first, first + length });
  double real = 0.0;
  double imaginary = 0.0;

  for (int i = 0; i < length; i++)
    {
      const double value = samples[i] * (1.0 - cos (2.0 * G_PI * i / length));
      const double angle = 2.0 * G_PI * tierce_key_to_hz (key) * i / RATE;

      real += value * cos (angle);
      imaginary += value * sin (angle);
    }
  return 2.0 * hypot (real, imaginary) / length;
}

static void
test_a_scale_sounds_its_keys_at_the_pitch_of_the_stop (void)
{
  static const int keys[] = { 60, 67, 62 };
  g_autoptr (TierceOrgan) organ = tierce_pipework_specify (TIERCE_PIPEWORK_MAX_STOPS);
  const TiercePipework pipework = make_dry ();
  const TiercePipeworkScale scale = { keys, G_N_ELEMENTS (keys), 0, 0.3, 0.4, 0.2, 0.2 };
  g_autoptr (GArray) notes = NULL;
  g_autoptr (TierceRecording) recording = tierce_pipework_play_scale (
      &pipework, tierce_organ_get_stop (organ, OCTAVE), &scale, &notes, NULL);

  g_assert_cmpuint (tierce_organ_get_n_stops (organ), ==, TIERCE_PIPEWORK_MAX_STOPS);
  g_assert_cmpuint (notes->len, ==, G_N_ELEMENTS (keys));
  for (guint i = 0; i < notes->len; i++)
    {
      const TierceScaleNote *note = &g_array_index (notes, TierceScaleNote, i);
      const double start = (double) note->span.start / RATE;

      g_assert_cmpfloat (measure (recording, keys[i] + 12, start + 0.1), >, SOUNDING);
      g_assert_cmpfloat (measure (recording, keys[i], start + 0.1), <, SILENT);
      g_assert_cmpfloat (measure (recording, keys[i] + 12, start - 0.1), <, SILENT);
    }
}

static void
test_a_stop_sounds_while_it_is_drawn_and_its_keys_are_held_or_coupled (void)
{
  g_autoptr (TierceOrgan) organ = tierce_pipework_specify (10);
  g_autoptr (TiercePerformance) performance = tierce_performance_new (organ);
  const TiercePipework pipework = make_dry ();
  g_autoptr (TierceRecording) recording = NULL;
  g_autoptr (TierceSpans) principal = NULL;
  g_autoptr (TierceSpans) gamba = NULL;

  tierce_performance_draw (performance, PRINCIPAL, 0.0, 1.0);
  tierce_performance_draw (performance, GAMBA, 0.0, INFINITY);
  tierce_performance_hold (performance, GREAT, 60, 0.25, 0.5);
  tierce_performance_hold (performance, GREAT, 60, 0.6, 3.0);
  tierce_performance_couple (performance, GREAT, SWELL, 5, 1.5, INFINITY);
  tierce_performance_close_box (performance, SWELL, 2.2, 2.6);
  recording = tierce_pipework_play (&pipework, performance, NULL);
  principal = tierce_performance_dup_spans (performance, PRINCIPAL, 100);
  gamba = tierce_performance_dup_spans (performance, GAMBA, 100);

  g_assert_true (tierce_span_equal (tierce_spans_get (principal, 0), (TierceSpan){ 25, 100 }));
  g_assert_true (tierce_span_equal (tierce_spans_get (gamba, 0), (TierceSpan){ 150, 300 }));
  g_assert_cmpfloat (measure (recording, 60, 0.8), >, SOUNDING);
  g_assert_cmpfloat (measure (recording, 60, 1.3), <, SILENT);
  g_assert_cmpfloat (measure (recording, 65, 1.3), <, SILENT);
  g_assert_cmpfloat (measure (recording, 65, 2.0), >, SOUNDING);
  g_assert_cmpfloat (measure (recording, 65, 2.8), <, 0.4 * measure (recording, 65, 2.0));
}

static void
test_a_tremulant_shakes_and_a_room_rings_on (void)
{
  g_autoptr (TierceOrgan) organ = tierce_pipework_specify (1);
  g_autoptr (TiercePerformance) performance = tierce_performance_new (organ);
  TiercePipework pipework = make_dry ();
  g_autoptr (TierceRecording) dry = NULL;
  g_autoptr (TierceRecording) wet = NULL;
  double least = INFINITY;
  double most = 0.0;

  tierce_performance_draw (performance, PRINCIPAL, 0.0, INFINITY);
  tierce_performance_hold (performance, GREAT, 69, 0.0, 1.0);
  tierce_performance_add_tremulant (performance, GREAT, 0.0, INFINITY);
  dry = tierce_pipework_play (&pipework, performance, NULL);
  pipework.room_seconds = 2.0;
  wet = tierce_pipework_play (&pipework, performance, NULL);

  for (int i = 0; i < 10; i++)
    {
      const double level = measure (dry, 69, 0.5 + 0.02 * i);

      least = MIN (least, level);
      most = MAX (most, level);
    }
  g_assert_cmpfloat (most, >, 1.3 * least);
  g_assert_cmpfloat (measure (dry, 69, 1.2), <, SILENT);
  g_assert_cmpfloat (measure (wet, 69, 1.2), >, 5.0 * SILENT);
  g_assert_cmpfloat (measure (wet, 69, 3.0), <, SILENT);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (a_scale_sounds_its_keys_at_the_pitch_of_the_stop);
  ADD_TEST (a_stop_sounds_while_it_is_drawn_and_its_keys_are_held_or_coupled);
  ADD_TEST (a_tremulant_shakes_and_a_room_rings_on);
  return g_test_run ();
}
