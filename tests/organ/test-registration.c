/* Registrations, their corrections and their files. The verdicts are made up, so no listener runs.
 */
#include "core/organ/sections.h"
#include "core/organ/stops-file.h"
#include "core/project/project-file.h"
#include "core/project/stop-edits.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define SECONDS 30
#define STEP_SECONDS 0.25

enum
{
  PRINCIPAL,
  TRUMPET,
  FLUTE,
  PEDAL_TRUMPET,
  N_STOPS
};

static TierceSpan
seconds (double start, double end)
{
  return (TierceSpan){ (gint64) (start * RATE), (gint64) (end * RATE) };
}

static TierceOrgan *
make_organ (void)
{
  static const TierceStop stops[N_STOPS] = {
    { "Principal 8", "Great", 8, TIERCE_FAMILY_PRINCIPAL, 36, 91 },
    { "Trumpet 8", "Great", 8, TIERCE_FAMILY_REED, 36, 91 },
    { "=Flute, <b>4", "Swell & Echo", 4, TIERCE_FAMILY_FLUTE, 36, 91 },
    { "Trumpet 8", "Pedal", 8, TIERCE_FAMILY_REED, 36, 62 },
  };
  TierceOrgan *organ = tierce_organ_new ("St <Anne>");

  for (guint i = 0; i < N_STOPS; i++)
    g_assert_true (tierce_organ_set_stop (organ, i, &stops[i], NULL));
  return organ;
}

/* The Great plays middle C from 1 to 20 s, with rests at 4 and from 6 to 9, and the Trumpet joins
 * at
 * 12. The Flute is unsure from 22 to 26, and the pedal blips at 2. */
static TierceRegistration *
make_registration (const TierceRecording *recording)
{
  g_autoptr (TierceOrgan) organ = make_organ ();
  g_autoptr (TierceMatrix) activations = tierce_matrix_new (N_STOPS, TIERCE_N_KEYS);
  TierceRegistration *registration = tierce_registration_new (organ, recording);

  for (int step = 0; step * STEP_SECONDS < SECONDS; step++)
    {
      const double at = step * STEP_SECONDS;
      TierceVerdict verdict = { at, at + STEP_SECONDS, .activations = activations };

      verdict.sounding[PRINCIPAL] = at >= 1 && at < 20 && at != 4 && !(at >= 6 && at < 9);
      verdict.sounding[TRUMPET] = at >= 12 && at < 20;
      verdict.sounding[FLUTE] = verdict.unsure[FLUTE] = at >= 22 && at < 26;
      verdict.sounding[PEDAL_TRUMPET] = at == 2;
      for (guint stop = 0; stop < N_STOPS; stop++)
        tierce_matrix_row (activations, stop)[60] = verdict.sounding[stop] ? 1.0f : 0.0f;
      tierce_registration_add_verdict (&verdict, registration);
    }
  return registration;
}

static TierceProject *
make_project (void)
{
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, (gsize) SECONDS * RATE);
  g_autofree char *path = fixture_write_wav ("noise.wav", noise);
  g_autoptr (TierceDocument) document = tierce_document_new (path, NULL, NULL, NULL);

  document->registration = make_registration (document->recording);
  return tierce_project_new (document, NULL);
}

static const TierceRegistration *
get (TierceProject *project)
{
  return tierce_project_get_document (project)->registration;
}

static void
assert_spans (const TierceRegistration *registration, guint stop, TierceSpanKind kind,
              const char *expected)
{
  const TierceSpans *spans = tierce_registration_get_spans (registration, stop, kind);
  const double rate = tierce_registration_get_rate (registration);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < tierce_spans_get_count (spans); i++)
    g_string_append_printf (text, "%g-%g ", (double) tierce_spans_get (spans, i).start / rate,
                            (double) tierce_spans_get (spans, i).end / rate);
  g_assert_cmpstr (g_strchomp (text->str), ==, expected);
}

static void
test_lamps_stay_lit_through_a_short_rest_only (void)
{
  g_autoptr (TierceProject) project = make_project ();
  TierceLamps lamps;

  assert_spans (get (project), PRINCIPAL, TIERCE_SPANS_SOUNDING, "1-4 4.25-6 9-20");
  tierce_registration_get_lamps (get (project), seconds (4.1, 0).start, &lamps);
  g_assert_true (lamps.sounding[PRINCIPAL] && !lamps.held[0][60]);
  tierce_registration_get_lamps (get (project), seconds (6.1, 0).start, &lamps);
  g_assert_false (lamps.sounding[PRINCIPAL]);
  tierce_registration_get_lamps (get (project), seconds (23, 0).start, &lamps);
  g_assert_true (lamps.sounding[FLUTE] && lamps.unsure[FLUTE] && lamps.held[1][60]);
  g_assert_false (lamps.held[0][60] || lamps.held[1][61]);
}

static void
test_sections_bridge_rests_and_leave_out_blips (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autoptr (GArray) sections = tierce_registration_list_sections (get (project));
  const TierceSection *all = (const TierceSection *) sections->data;

  g_assert_cmpuint (sections->len, ==, 3);
  g_assert_true (tierce_span_equal (all[0].span, seconds (1, 12)));
  g_assert_true (all[0].drawn[PRINCIPAL] && !all[0].drawn[TRUMPET] && !all[0].drawn[PEDAL_TRUMPET]);
  g_assert_true (tierce_span_equal (all[1].span, seconds (12, 20)));
  g_assert_true (all[1].drawn[PRINCIPAL] && all[1].drawn[TRUMPET] && !all[1].unsure[TRUMPET]);
  g_assert_true (tierce_span_equal (all[2].span, seconds (22, 26)));
  g_assert_true (all[2].drawn[FLUTE] && all[2].unsure[FLUTE]);
}

static void
test_a_drawn_stop_sounds_only_while_its_division_plays (void)
{
  g_autoptr (TierceProject) project = make_project ();

  tierce_edit_draw_stop (project, TRUMPET, seconds (0, 12));
  assert_spans (get (project), TRUMPET, TIERCE_SPANS_SOUNDING, "1-4 4.25-6 9-20");
  tierce_edit_correct_stop (project, TRUMPET, seconds (5, 15), (TierceSpan){ 0 });
  assert_spans (get (project), TRUMPET, TIERCE_SPANS_SOUNDING, "1-4 4.25-5 15-20");
  tierce_edit_draw_stop (project, PEDAL_TRUMPET, seconds (1, 5));
  assert_spans (get (project), PEDAL_TRUMPET, TIERCE_SPANS_SOUNDING, "1-5");

  tierce_edit_correct_stop (project, FLUTE, seconds (10, 11), (TierceSpan){ 0 });
  g_assert_cmpuint (tierce_project_get_n_steps (project), ==, 3);
  while (tierce_project_get_undo_label (project) != NULL)
    tierce_project_undo (project);
  assert_spans (get (project), TRUMPET, TIERCE_SPANS_SOUNDING, "12-20");
}

static void
test_corrections_outlast_a_new_identification (void)
{
  g_autoptr (TierceProject) project = make_project ();

  tierce_edit_correct_stop (project, TRUMPET, seconds (12, 20), seconds (10, 18));
  tierce_edit_correct_stop (project, FLUTE, seconds (22, 23), (TierceSpan){ 0 });
  tierce_edit_set_registration (
      project, make_registration (tierce_project_get_document (project)->recording));
  assert_spans (get (project), TRUMPET, TIERCE_SPANS_SOUNDING, "10-18");
  assert_spans (get (project), TRUMPET, TIERCE_SPANS_CORRECTED, "10-20");
  assert_spans (get (project), PEDAL_TRUMPET, TIERCE_SPANS_SOUNDING, "2-2.25");
  assert_spans (get (project), FLUTE, TIERCE_SPANS_UNSURE, "23-26");
}

static void
assert_same (const TierceRegistration *a, const TierceRegistration *b)
{
  gsize counts[2];
  const TierceActivation *first =
      tierce_registration_get_activations (a, seconds (0, SECONDS), &counts[0]);
  const TierceActivation *second =
      tierce_registration_get_activations (b, seconds (0, SECONDS), &counts[1]);

  g_assert_cmpuint (counts[0], >, 0);
  g_assert_cmpmem (first, counts[0] * sizeof *first, second, counts[1] * sizeof *second);
  for (guint stop = 0; stop < N_STOPS; stop++)
    for (TierceSpanKind kind = 0; kind < TIERCE_N_SPAN_KINDS; kind++)
      g_assert_true (tierce_spans_cover_same (tierce_registration_get_spans (a, stop, kind),
                                              tierce_registration_get_spans (b, stop, kind)));
}

static gint64
save (TierceProject *project, const char *path)
{
  const TierceDocument *document = tierce_project_get_document (project);
  const TierceView view = tierce_view_default (document->recording);

  g_assert_true (tierce_project_file_save (document, &view, path, NULL));

  g_autoptr (TierceContainer) container =
      tierce_container_load (path, &(TierceFormat){ "tierce-project", 2 }, NULL);

  return json_object_get_int_member (tierce_container_get_manifest (container), "version");
}

static void
test_random_corrections_are_saved_whole (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autoptr (GRand) generator = g_rand_new_with_seed (5);
  g_autofree char *path = fixture_path ("hymn.tierce");
  TierceView view;

  for (int i = 0; i < 100; i++)
    {
      const guint stop = (guint) g_rand_int_range (generator, 0, N_STOPS);
      const gint64 start = g_rand_int_range (generator, 0, SECONDS * RATE);
      const TierceSpan span = { start, start + g_rand_int_range (generator, 1, RATE) };

      if (i % 5 == 0)
        tierce_edit_split_stop (project, stop, start);
      else if (i % 2 == 0)
        tierce_edit_correct_stop (project, stop, span, (TierceSpan){ 0 });
      else
        tierce_edit_draw_stop (project, stop, span);
    }
  g_assert_cmpint (save (project, path), ==, 2);

  g_autoptr (TierceDocument) loaded =
      tierce_project_file_load (path, NULL, &view, NULL, NULL, NULL);

  assert_same (loaded->registration, get (project));
  tierce_edit_clear_registration (project);
  g_assert_cmpint (save (project, path), ==, 1);
}

static void
test_times_stay_in_a_recording_of_another_rate (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autofree char *path = fixture_path ("hymn.tierce");
  g_autoptr (TierceRecording) shorter = fixture_noise (2 * RATE, 1, (gsize) 2 * 15 * RATE);
  g_autofree char *other = fixture_write_wav ("other.wav", shorter);
  TierceView view;

  save (project, path);

  g_autoptr (TierceDocument) loaded =
      tierce_project_file_load (path, other, &view, NULL, NULL, NULL);

  assert_spans (loaded->registration, PRINCIPAL, TIERCE_SPANS_SOUNDING, "1-4 4.25-6 9-15");
}

static char *
encode (TierceProject *project, TierceStopsFormat format)
{
  g_autoptr (GBytes) bytes = tierce_stops_encode (get (project), format, "/music/<Hymn>.flac");

  return g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static void
test_names_stay_text_in_every_export (void)
{
  g_autoptr (TierceProject) project = make_project ();
  g_autofree char *labels = encode (project, TIERCE_STOPS_LABELS);
  g_autofree char *csv = encode (project, TIERCE_STOPS_CSV);
  /* Pango warns of bad markup, which fails the test. */
  g_autofree char *sheet = encode (project, TIERCE_STOPS_SHEET);

  g_assert_true (g_str_has_prefix (
      labels, "1.000000\t4.000000\tPrincipal 8\n2.000000\t2.250000\tTrumpet 8 (Pedal)\n"));
  g_assert_true (
      g_str_has_suffix (csv, "\n22.000,26.000,\"'=Flute, <b>4\",Swell & Echo,4,flute,1.00,0.00\n"));
  g_assert_true (g_str_has_prefix (sheet, "%PDF-"));
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (lamps_stay_lit_through_a_short_rest_only);
  ADD_TEST (sections_bridge_rests_and_leave_out_blips);
  ADD_TEST (a_drawn_stop_sounds_only_while_its_division_plays);
  ADD_TEST (corrections_outlast_a_new_identification);
  ADD_TEST (random_corrections_are_saved_whole);
  ADD_TEST (times_stay_in_a_recording_of_another_rate);
  ADD_TEST (names_stay_text_in_every_export);
  return g_test_run ();
}
