/* Paint, bands and hints, on a duet whose marks say nothing: both sources are marked throughout. */
#include <math.h>

#include "core/separate/advice.h"
#include "core/separate/paint.h"
#include "core/separate/stems.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define LOW 0
#define HIGH 1

static Duet *
make_hopeless_duet (void)
{
  Duet *duet = duet_new (RATE, 1);

  for (guint source = 0; source < 2; source++)
    tierce_spans_add (tierce_marks_edit (duet->marks, source)->spans,
                      tierce_recording_get_span (duet->mix));
  return duet;
}

static double
score_db (const Duet *duet, TierceMethod method)
{
  g_autoptr (TierceSeparation) separation = duet_separate (duet, method);

  return duet_score_db (duet, separation);
}

static guint
count_advice (const Duet *duet)
{
  g_autoptr (GPtrArray) advice =
      tierce_marks_advise (duet->marks, tierce_recording_get_n_frames (duet->mix), RATE);

  return advice->len;
}

static void
paint (Duet *duet, int source, TierceSpan span, float low_hz, float high_hz)
{
  const TiercePatch patch = { span, low_hz, high_hz };

  g_assert_true (tierce_marks_paint (duet->marks, source, &patch, 1, NULL));
}

/* The score is taken in the last three seconds, where there is no paint. */
static void
test_paint_mends_its_like_elsewhere (void)
{
  g_autoptr (Duet) duet = make_hopeless_duet ();

  g_assert_cmpfloat (score_db (duet, TIERCE_METHOD_TWO_STAGE), <, 4.0);
  g_assert_cmpuint (count_advice (duet), >, 0);
  paint (duet, LOW, (TierceSpan){ 0, 20000 }, 80, 520);
  paint (duet, HIGH, (TierceSpan){ 26000, 42000 }, 400, 2400);
  g_assert_cmpfloat (score_db (duet, TIERCE_METHOD_TWO_STAGE), >, 10.0);
  g_assert_cmpuint (count_advice (duet), ==, 0);
}

static void
test_paint_steers_the_paper_too (void)
{
  g_autoptr (Duet) duet = make_hopeless_duet ();
  const double plain_db = score_db (duet, TIERCE_METHOD_PAPER);

  paint (duet, LOW, duet->together, 80, 400);
  paint (duet, HIGH, duet->together, 500, 2400);
  g_assert_cmpfloat (score_db (duet, TIERCE_METHOD_PAPER), >, plain_db + 2.0);
}

/* A mask would give the high tune's notes within the box to the low one. */
static void
test_paint_that_is_obeyed_leaves_weak_notes_alone (void)
{
  g_autoptr (Duet) duet = duet_new (RATE, 1);
  const double plain_db = score_db (duet, TIERCE_METHOD_TWO_STAGE);

  paint (duet, LOW, duet->together, 80, 430);
  g_assert_cmpfloat (score_db (duet, TIERCE_METHOD_TWO_STAGE), >, plain_db - 3.0);
}

static void
test_ranges_tell_sources_apart (void)
{
  g_autoptr (Duet) duet = make_hopeless_duet ();

  tierce_marks_edit (duet->marks, LOW)->hints.highest_key = 55;
  tierce_marks_edit (duet->marks, HIGH)->hints.lowest_key = 66;
  g_assert_cmpfloat (score_db (duet, TIERCE_METHOD_TWO_STAGE), >, 10.0);
}

static void
test_a_percussive_source_leaves_high_notes_to_a_pitched_one (void)
{
  g_autoptr (Duet) duet = make_hopeless_duet ();

  tierce_marks_edit (duet->marks, LOW)->hints.kind = TIERCE_SOURCE_PERCUSSIVE;
  tierce_marks_edit (duet->marks, HIGH)->hints.kind = TIERCE_SOURCE_PITCHED;

  const TierceSpan high_solo = { 26000, 46000 };
  g_autoptr (TierceSeparation) separation = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);
  g_autoptr (TierceMatrix) stems = tierce_stems_render (separation, high_solo);

  g_assert_cmpfloat (fixture_snr_db (tierce_matrix_row (duet->sources[HIGH], high_solo.start),
                                     tierce_matrix_row (stems, HIGH), stems->n_columns),
                     >, 15.0);
}

static void
test_a_band_keeps_its_source_in (void)
{
  g_autoptr (Duet) duet = make_hopeless_duet ();
  const TiercePatch band = { tierce_recording_get_span (duet->mix), 0, 380 };
  const TierceSpan high_solo = { 26000, 46000 };

  g_assert_true (tierce_region_add (&tierce_marks_edit (duet->marks, LOW)->bands, &band, 1, NULL));
  for (TierceMethod method = 0; tierce_methods[method].name != NULL; method++)
    {
      g_autoptr (TierceSeparation) separation = duet_separate (duet, method);
      g_autoptr (TierceMatrix) stems = tierce_stems_render (separation, high_solo);

      g_assert_cmpfloat (fixture_snr_db (tierce_matrix_row (duet->sources[HIGH], high_solo.start),
                                         tierce_matrix_row (stems, HIGH), stems->n_columns),
                         >, 25.0);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (paint_mends_its_like_elsewhere);
  ADD_TEST (paint_steers_the_paper_too);
  ADD_TEST (paint_that_is_obeyed_leaves_weak_notes_alone);
  ADD_TEST (ranges_tell_sources_apart);
  ADD_TEST (a_percussive_source_leaves_high_notes_to_a_pitched_one);
  ADD_TEST (a_band_keeps_its_source_in);
  return g_test_run ();
}
