#include "core/base/parallel.h"
#include "core/separate/model-private.h"
#include "core/separate/stems.h"
#include "tests/support/fixtures.h"

#define GOOD_DB 15.0

static TierceMatrix *
render_all (const TierceSeparation *separation)
{
  return tierce_stems_render (
      separation, tierce_recording_get_span (tierce_separation_get_recording (separation)));
}

static void
assert_sums_to_mix (const TierceSeparation *separation)
{
  const TierceRecording *recording = tierce_separation_get_recording (separation);
  g_autoptr (TierceMatrix) stems = render_all (separation);
  g_autofree float *rest = tierce_recording_dup (recording, tierce_recording_get_span (recording));

  for (gsize i = 0; i < stems->n_columns; i++)
    {
      for (gsize stem = 0; stem < stems->n_rows; stem++)
        rest[i] -= tierce_matrix_row (stems, stem)[i];
      g_assert_cmpfloat_with_epsilon (rest[i], 0.0f, 1e-5);
    }
}

static void
test_both_methods_separate_any_layout (void)
{
  static const guint layouts[][2] = { { 8000, 1 }, { 22050, 2 }, { 11111, 5 } };

  for (gsize i = 0; i < G_N_ELEMENTS (layouts); i++)
    for (TierceMethod method = 0; tierce_methods[method].name != NULL; method++)
      {
        g_autoptr (Duet) duet = duet_new (layouts[i][0], layouts[i][1]);
        g_autoptr (TierceSeparation) separation = duet_separate (duet, method);

        g_assert_cmpfloat (duet_score_db (duet, separation), >, GOOD_DB);
        assert_sums_to_mix (separation);
      }
}

static void
assert_silent_outside_marks (const TierceSeparation *separation, gint64 fade_frames)
{
  const TierceMarks *marks = tierce_separation_get_marks (separation);
  const guint n_sources = tierce_marks_get_n_sources (marks);
  g_autoptr (TierceMatrix) stems = render_all (separation);

  for (gint64 at = 0; at < (gint64) stems->n_columns; at++)
    {
      const TierceSourceSet near =
          tierce_marks_get_playing (marks, (TierceSpan){ at - fade_frames, at + fade_frames });

      for (guint source = 0; source < n_sources; source++)
        if (!tierce_source_set_has (near, source))
          g_assert_cmpfloat (tierce_matrix_row (stems, source)[at], ==, 0.0f);
      if (tierce_marks_get_playing (marks, (TierceSpan){ at, at + 1 }) != 0)
        g_assert_cmpfloat (tierce_matrix_row (stems, n_sources)[at], ==, 0.0f);
    }
}

static void
test_random_marks_sum_and_keep_silent (void)
{
  static const gint32 lengths[] = { 1, 2, 100, 3000, 12345 };
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);

  for (gsize trial = 0; trial < 4 * G_N_ELEMENTS (lengths); trial++)
    {
      const gint32 length = lengths[trial % G_N_ELEMENTS (lengths)];
      g_autoptr (TierceRecording) noise = fixture_noise (4000, 1, (gsize) length);
      g_autoptr (TierceMarks) marks = tierce_marks_new ();

      for (guint id = 1; id <= 3; id++)
        {
          TierceSource *source = tierce_marks_add (marks, id, "", NULL);

          for (int n = g_rand_int_range (generator, id == 1, 3); n > 0; n--)
            {
              const gint32 start = g_rand_int_range (generator, 0, length);

              tierce_spans_add (
                  source->spans,
                  (TierceSpan){ start, g_rand_int_range (generator, start, length) + 1 });
            }
        }

      const TierceSeparationRequest request = { noise, marks,
                                                tierce_separation_settings_default (trial % 2) };
      g_autoptr (TierceSeparation) separation = tierce_separate (&request, NULL, NULL);

      assert_sums_to_mix (separation);
      assert_silent_outside_marks (separation, 21);
    }
}

static void
test_any_span_renders_as_in_the_whole (void)
{
  g_autoptr (Duet) duet = duet_new (8000, 2);
  g_autoptr (TierceSeparation) separation = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);
  g_autoptr (TierceMatrix) whole = render_all (separation);

  for (gint64 start = 0; start < 69000; start += 7993)
    {
      g_autoptr (TierceMatrix) part =
          tierce_stems_render (separation, (TierceSpan){ start, start + 3000 });

      for (gsize i = 0; i < tierce_matrix_get_size (part); i++)
        g_assert_cmpfloat_with_epsilon (
            part->values[i], tierce_matrix_row (whole, i / 6000)[2 * (gsize) start + i % 6000],
            1e-6);
    }
}

static void
test_a_seed_repeats_on_any_number_of_threads (void)
{
  g_autoptr (Duet) duet = duet_new (8000, 1);
  g_autoptr (GPtrArray) results =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_matrix_unref);

  for (guint run = 0; run < 3; run++)
    {
      TierceSeparationRequest request = {
        duet->mix, duet->marks, tierce_separation_settings_default (TIERCE_METHOD_TWO_STAGE)
      };

      request.settings.n_starts = 1;
      request.settings.seed = run / 2;
      tierce_parallel_set_n_threads (1 + 2 * run);

      g_autoptr (TierceSeparation) separation = tierce_separate (&request, NULL, NULL);

      g_ptr_array_add (results, render_all (separation));
    }
  tierce_parallel_set_n_threads (0);
  assert_matrices_equal (results->pdata[0], results->pdata[1]);
  g_assert_cmpfloat (tierce_matrix_get_mean (results->pdata[0]), !=,
                     tierce_matrix_get_mean (results->pdata[2]));
}

static void
test_a_saved_model_separates_another_rate_with_no_marks (void)
{
  g_autoptr (Duet) taught = duet_new (11025, 1);
  g_autoptr (Duet) other = duet_new (16000, 2);

  for (TierceMethod method = 0; tierce_methods[method].name != NULL; method++)
    {
      g_autoptr (TierceSeparation) first = duet_separate (taught, method);
      g_autoptr (GBytes) bytes = tierce_model_encode (tierce_separation_get_model (first), NULL);
      g_autofree char *path = fixture_write ("duet.tierce-model", g_bytes_get_data (bytes, NULL),
                                             (gssize) g_bytes_get_size (bytes));
      g_autoptr (TierceModel) model = tierce_model_load (path, NULL);
      g_autoptr (TierceMarks) marks =
          tierce_model_make_marks (model, NULL, tierce_recording_get_span (other->mix), NULL);
      const TierceSeparationRequest request = { other->mix, marks, .model = model };
      g_autoptr (TierceSeparation) second = tierce_separate (&request, NULL, NULL);

      /* The paper resynthesises its spectra, so their interpolation costs it more. */
      g_assert_cmpfloat (duet_score_db (other, second), >,
                         method == TIERCE_METHOD_PAPER ? 9.0 : GOOD_DB);
    }
}

static void
test_a_long_recording_is_learnt_from_a_sample (void)
{
  g_autoptr (Duet) duet = duet_new (4000, 1);
  g_autoptr (TierceRecording) recording = tierce_recording_new (4000, 1);
  g_autoptr (TierceMarks) marks = tierce_marks_new ();
  const gint64 length = tierce_recording_get_n_frames (duet->mix);
  g_autofree float *samples = tierce_recording_dup (duet->mix, (TierceSpan){ 0, length });
  gint64 start = 0;

  for (int repeat = 0; repeat < 45; repeat++)
    {
      start = repeat * length;
      g_assert_true (tierce_recording_append (recording, samples, (gsize) length, NULL));
      tierce_spans_add (tierce_marks_ensure (marks, "Low", NULL)->spans,
                        (TierceSpan){ MAX (start - length / 3, 0), start + length / 3 });
      tierce_spans_add (tierce_marks_ensure (marks, "High", NULL)->spans,
                        (TierceSpan){ start + length / 3, start + length });
    }
  tierce_spans_add (tierce_marks_edit (marks, 0)->spans,
                    (TierceSpan){ start + duet->together.start, start + length });

  TierceSeparationRequest request = {
    recording, marks, tierce_separation_settings_default (TIERCE_METHOD_TWO_STAGE)
  };

  request.settings.n_starts = 1;
  request.settings.rank = 8;

  g_autoptr (TierceSeparation) separation = tierce_separate (&request, NULL, NULL);
  g_autoptr (TierceMatrix) last = tierce_stems_render (
      separation, (TierceSpan){ start + duet->together.start, start + length });

  g_assert_cmpuint (
      tierce_spectrogram_get_n_frames (tierce_separation_get_spectrogram (separation)), >,
      TIERCE_MAX_LEARNING_FRAMES);
  g_assert_cmpfloat (fixture_snr_db (duet->sources[0]->values + duet->together.start, last->values,
                                     last->n_columns),
                     >, GOOD_DB);
}

/* Eight seconds of Low, which High joins for the second half. */
static TierceExcerpt *
make_entry (const TierceSpectrogram *spectrogram, gsize max_frames)
{
  g_autoptr (TierceMarks) marks = tierce_marks_new ();
  const TierceClip clip = { spectrogram, marks };

  tierce_spans_add (tierce_marks_ensure (marks, "Low", NULL)->spans, (TierceSpan){ 0, 32000 });
  tierce_spans_add (tierce_marks_ensure (marks, "High", NULL)->spans, (TierceSpan){ 16000, 32000 });
  return tierce_excerpt_new_sample (&clip, 1, max_frames);
}

static void
test_solos_far_from_an_edge_are_trusted_most (void)
{
  g_autoptr (TierceRecording) noise = fixture_noise (4000, 1, 32000);
  g_autoptr (TierceSpectrogram) spectrogram =
      tierce_spectrogram_new (noise, &tierce_two_stage_method.shape);
  g_autoptr (TierceExcerpt) excerpt = make_entry (spectrogram, G_MAXSIZE);
  const gsize entry = excerpt->n_frames / 2;

  g_assert_cmpfloat (tierce_excerpt_get_trust (excerpt, 0), ==, 1.0f);
  g_assert_cmpfloat (tierce_excerpt_get_trust (excerpt, entry - 5), <, 0.5f);
  g_assert_cmpfloat (tierce_excerpt_get_trust (excerpt, entry + 5), <, 0.125f);
  g_assert_cmpfloat (tierce_excerpt_get_trust (excerpt, excerpt->n_frames - 1), ==, 0.25f);
}

static void
test_context_never_reaches_across_a_gap (void)
{
  g_autoptr (TierceRecording) noise = fixture_noise (4000, 1, 32000);
  g_autoptr (TierceSpectrogram) spectrogram =
      tierce_spectrogram_new (noise, &tierce_two_stage_method.shape);

  for (gsize step = 0; step <= 1; step++)
    {
      g_autoptr (TierceExcerpt) excerpt = make_entry (spectrogram, step == 0 ? 10 : G_MAXSIZE);
      g_autoptr (TierceMatrix) wide = tierce_excerpt_add_context (excerpt, excerpt->power);
      const gsize n_bands = excerpt->power->n_columns;
      const gsize rows[] = { 2, 2 - step, 2 + step };

      for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
        g_assert_cmpmem (tierce_matrix_row (wide, 2) + i * n_bands, n_bands * sizeof (float),
                         tierce_matrix_row (excerpt->power, rows[i]), n_bands * sizeof (float));
    }
}

static void
keep_preview (const TierceSeparation *preview, gpointer previews)
{
  g_ptr_array_add (previews, tierce_separation_ref (preview));
}

static void
test_an_edit_is_heard_first_in_the_focus (void)
{
  g_autoptr (Duet) duet = duet_new (8000, 1);
  g_autoptr (TierceMarks) wrong = tierce_marks_copy (duet->marks);
  g_autoptr (GPtrArray) previews =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_separation_unref);
  TierceSeparationRequest request = { duet->mix, wrong,
                                      tierce_separation_settings_default (TIERCE_METHOD_TWO_STAGE),
                                      .preview = keep_preview, .user_data = previews };

  tierce_spans_subtract (tierce_marks_edit (wrong, 1)->spans,
                         (TierceSpan){ duet->together.end - 6000, duet->together.end });

  g_autoptr (TierceSeparation) earlier = tierce_separate (&request, NULL, NULL);

  g_assert_cmpuint (previews->len, >, 3);
  g_assert_false (tierce_separation_is_playable (previews->pdata[0]));
  g_ptr_array_set_size (previews, 0);

  request.marks = duet->marks;
  request.earlier = earlier;
  request.focus = duet->together;

  g_autoptr (TierceSeparation) final = tierce_separate (&request, NULL, NULL);
  g_autoptr (TierceSeparation) afresh = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);

  g_assert_cmpuint (previews->len, ==, 1);
  g_assert_cmpfloat (duet_score_db (duet, previews->pdata[0]), >,
                     duet_score_db (duet, earlier) + 3.0);
  assert_sums_to_mix (previews->pdata[0]);
  /* What came before leaves no trace in the result. */
  g_assert_cmpfloat (duet_score_db (duet, final), ==, duet_score_db (duet, afresh));
}

static void
test_progress_rises_and_cancels_anywhere (void)
{
  g_autoptr (Duet) duet = duet_new (4000, 1);

  for (int trial = 0; trial < 12; trial++)
    {
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      g_autoptr (GError) error = NULL;
      Watch watch = { cancellable, trial / 12.0 };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_at_limit, &watch);
      const TierceSeparationRequest request = { duet->mix, duet->marks,
                                                tierce_separation_settings_default (trial % 2) };

      g_assert_null (tierce_separate (&request, &progress, &error));
      g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
      g_assert_cmpfloat (watch.last, <, watch.limit + 0.05);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (both_methods_separate_any_layout);
  ADD_TEST (random_marks_sum_and_keep_silent);
  ADD_TEST (any_span_renders_as_in_the_whole);
  ADD_TEST (a_seed_repeats_on_any_number_of_threads);
  ADD_TEST (a_saved_model_separates_another_rate_with_no_marks);
  ADD_TEST (a_long_recording_is_learnt_from_a_sample);
  ADD_TEST (solos_far_from_an_edge_are_trusted_most);
  ADD_TEST (context_never_reaches_across_a_gap);
  ADD_TEST (an_edit_is_heard_first_in_the_focus);
  ADD_TEST (progress_rises_and_cancels_anywhere);
  return g_test_run ();
}
