#include "core/examples/pipework.h"
#include "core/organ/organ-file.h"
#include "core/organ/paper.h"
#include "tests/support/fixtures.h"

#define KEY 62

static const TierceStop stops[] = {
  { "Oboe 8", "Swell", 8.0, TIERCE_FAMILY_REED, 60, 64 },
  { "Untaught 4", "Swell", 4.0, TIERCE_FAMILY_FLUTE, 60, 64 },
  { "Bourdon 16", "Great", 16.0, TIERCE_FAMILY_FLUTE, 60, 64 },
};

typedef struct
{
  double end_seconds;
  guint n_checked;
} Witness;

/* The oboe is taught from a scale and the bourdon pipe by pipe, as from a sample set. Both go
 * through a file. */
static TierceOrgan *
teach (const TiercePipework *pipework)
{
  const TiercePipeworkScale scale = tierce_pipework_scale_default ();
  g_autoptr (TierceOrgan) organ = tierce_organ_new ("Test");

  for (guint i = 0; i < G_N_ELEMENTS (stops); i++)
    g_assert_true (tierce_organ_set_stop (organ, i, &stops[i], NULL));
  for (guint i = 0; i < G_N_ELEMENTS (stops); i += 2)
    {
      g_autoptr (GArray) notes = NULL;
      g_autoptr (TierceRecording) take =
          tierce_pipework_play_scale (pipework, &stops[i], &scale, &notes, NULL);
      g_autoptr (TiercePipes) pipes = tierce_pipes_new ();
      const guint at_once = i == 0 ? notes->len : 1;

      for (guint first = 0; first < notes->len; first += at_once)
        g_assert_true (tierce_pipes_measure (
            pipes, take, &g_array_index (notes, TierceScaleNote, first), at_once, NULL, NULL));
      tierce_organ_set_pipes (organ, i, pipes);
    }

  g_autoptr (GBytes) bytes = tierce_organ_encode (organ);
  g_autofree char *path =
      fixture_write ("organ", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));

  return tierce_organ_load (path, NULL);
}

/* After half a second of silence each stop has a second, with a second between. */
static void
check_verdict (const TierceVerdict *verdict, gpointer user_data)
{
  Witness *witness = user_data;
  const double now = verdict->start_seconds;
  const int stop = now > 0.8 && now < 1.3 ? 0 : now > 2.8 && now < 3.3 ? 2 : -1;

  g_assert_cmpfloat (now, ==, witness->end_seconds);
  witness->end_seconds = verdict->end_seconds;
  for (int i = 0; i < (int) G_N_ELEMENTS (stops) && (stop >= 0 || now < 0.3); i++)
    g_assert_cmpint (verdict->sounding[i], ==, i == stop);
  if (stop >= 0)
    {
      g_assert_cmpfloat_with_epsilon (tierce_matrix_row (verdict->activations, stop)[KEY], 1.0,
                                      0.4);
      witness->n_checked++;
    }
}

static void
test_tells_unlike_stops_and_their_keys (void)
{
  const TiercePipework pipework = tierce_pipework_default ();
  g_autoptr (TierceOrgan) organ = teach (&pipework);
  g_autoptr (TiercePerformance) performance = tierce_performance_new (organ);
  TierceOrganPaperSettings settings = tierce_organ_paper_settings_default ();

  tierce_performance_draw (performance, 0, 0.0, 4.0);
  tierce_performance_draw (performance, 2, 0.0, 4.0);
  tierce_performance_hold (performance, 0, KEY, 0.5, 1.5);
  tierce_performance_hold (performance, 1, KEY, 2.5, 3.5);

  g_autoptr (TierceRecording) piece = tierce_pipework_play (&pipework, performance, NULL);

  for (; tierce_activations[settings.activations].name != NULL; settings.activations++)
    {
      Witness witness = { 0 };

      g_assert_true (tierce_organ_paper_identify (organ, piece, &settings, check_verdict, &witness,
                                                  NULL, NULL));
      g_assert_cmpuint (witness.n_checked, >=, 10);
      g_assert_cmpfloat (witness.end_seconds, ==, tierce_recording_get_seconds (piece));
    }
}

static void
test_needs_a_taught_stop (void)
{
  const TierceOrganPaperSettings settings = tierce_organ_paper_settings_default ();
  g_autoptr (TierceOrgan) organ = tierce_pipework_specify (2);
  g_autoptr (TierceRecording) noise = fixture_noise (8000, 1, 8000);
  GError *error = NULL;

  g_assert_false (
      tierce_organ_paper_identify (organ, noise, &settings, check_verdict, NULL, NULL, &error));
  assert_error_says (&error, "has been taught");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (tells_unlike_stops_and_their_keys);
  ADD_TEST (needs_a_taught_stop);
  return g_test_run ();
}
