/* What the default method makes of stereo, of sloppy marks, and of a solo that misleads. */
#include <math.h>

#include "core/separate/slips.h"
#include "core/separate/stems.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define PART ((gint64) 2 * RATE)

typedef float (*Sound) (guint source, gint64 position, GRand *generator);

/* @gains has each source's in each channel, and @spans the mark of each. */
static Duet *
make_duet (Sound sound, const float gains[2][2], const TierceSpan spans[2])
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) mix = tierce_matrix_new (3 * PART, 2);
  Duet *self = g_new0 (Duet, 1);

  self->marks = tierce_marks_new ();
  self->together = tierce_span_intersect (spans[0], spans[1]);
  for (guint source = 0; source < 2; source++)
    {
      tierce_spans_add (tierce_marks_ensure (self->marks, source == 0 ? "A" : "B", NULL)->spans,
                        spans[source]);
      self->sources[source] = tierce_matrix_new (mix->n_rows, 2);
      for (gint64 at = spans[source].start; at < spans[source].end; at++)
        {
          const float value = 0.2f * sound (source, at, generator);

          for (gsize channel = 0; channel < 2; channel++)
            {
              tierce_matrix_row (self->sources[source], at)[channel] =
                  value * gains[source][channel];
              tierce_matrix_row (mix, at)[channel] += value * gains[source][channel];
            }
        }
    }
  self->mix = fixture_recording (mix, RATE);
  return self;
}

static float
hiss (guint source, gint64 position, GRand *generator)
{
  return (float) g_rand_double_range (generator, -1.0, 1.0);
}

static Duet *
make_panned_noises (void)
{
  static const float gains[2][2] = { { 1.0f, 0.3f }, { 0.3f, 1.0f } };
  static const TierceSpan spans[] = { { 0, 2 * PART }, { PART, 3 * PART } };

  return make_duet (hiss, gains, spans);
}

/* The first source opens with a chord that it never plays again. */
static float
misleading (guint source, gint64 position, GRand *generator)
{
  static const double hz[3][3] = { { 1710, 2330, 2870 }, { 110, 220, 330 }, { 147, 294, 441 } };
  const double *partials = hz[position < PART ? 0 : source + 1];
  double value = 0.01 * hiss (source, position, generator);

  for (gsize i = 0; i < 3; i++)
    value += sin (2.0 * G_PI * partials[i] * (double) position / RATE) / (double) (i + 1);
  return (float) value;
}

static float
faithful (guint source, gint64 position, GRand *generator)
{
  return misleading (source, source == 0 ? position % PART : position, generator);
}

static Duet *
make_late_entry (Sound sound)
{
  static const float gains[2][2] = { { 1.0f, 1.0f }, { 1.0f, 1.0f } };
  static const TierceSpan spans[] = { { 0, 3 * PART }, { PART, 3 * PART } };

  return make_duet (sound, gains, spans);
}

static guint
count_advice (const TierceSeparation *separation)
{
  g_autoptr (GPtrArray) advice = tierce_warnings_new ();

  tierce_separation_advise (separation, NULL, advice);
  return advice->len;
}

/* No mask gets much more than 3 dB from two equal noises. */
static void
test_places_part_what_spectra_cannot (void)
{
  g_autoptr (Duet) duet = make_panned_noises ();
  g_autoptr (TierceSeparation) separation = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);

  g_assert_cmpfloat (duet_score_db (duet, separation), >, 12.0);
}

static void
test_a_misleading_solo_gets_an_equal_share_and_advice (void)
{
  g_autoptr (Duet) duet = make_late_entry (misleading);
  g_autoptr (TierceSeparation) separation = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);

  g_assert_cmpfloat_with_epsilon (duet_score_db (duet, separation), 3.0, 0.2);
  g_assert_cmpuint (count_advice (separation), ==, 1);
}

static void
test_a_solo_that_returns_is_trusted (void)
{
  g_autoptr (Duet) duet = make_late_entry (faithful);
  g_autoptr (TierceSeparation) separation = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);

  g_assert_cmpfloat (duet_score_db (duet, separation), >, 12.0);
  g_assert_cmpuint (count_advice (separation), ==, 0);
}

static void
assert_is_stored_whole (Duet *made)
{
  static const TierceFormat format = { "test", 1, "" };
  g_autoptr (Duet) duet = made;
  g_autoptr (TierceSeparation) separation = duet_separate (duet, TIERCE_METHOD_TWO_STAGE);
  g_autoptr (TierceContainer) container = tierce_container_new (&format);
  JsonObject *manifest = tierce_container_get_manifest (container);

  g_assert_false (tierce_separation_is_plain (separation));
  tierce_separation_write (separation, container, manifest);

  g_autoptr (TierceSeparation) again = tierce_separation_read (container, manifest, duet->mix);
  g_autoptr (TierceMatrix) before = tierce_stems_render (separation, duet->together);
  g_autoptr (TierceMatrix) after = tierce_stems_render (again, duet->together);

  assert_matrices_equal (before, after);
}

static void
test_places_and_doubt_are_stored (void)
{
  assert_is_stored_whole (make_panned_noises ());
  assert_is_stored_whole (make_late_entry (misleading));
}

/* A digit is a set of sources that lasts 0.2 s. */
static void
assert_mended (const char *marked, const char *meant)
{
  const gsize n_frames = 4 * strlen (marked);
  g_autofree TierceSourceSet *structure = g_new (TierceSourceSet, n_frames);

  for (gsize frame = 0; frame < n_frames; frame++)
    structure[frame] = (TierceSourceSet) g_ascii_digit_value (marked[frame / 4]);
  tierce_slips_mend (structure, n_frames);
  for (gsize frame = 0; frame < n_frames; frame++)
    g_assert_cmpint (structure[frame], ==, g_ascii_digit_value (meant[frame / 4]));
}

static void
test_only_slips_are_mended (void)
{
  assert_mended ("33333155555", "33333755555");
  /* A short rest, a long solo, and the only evidence that there is. */
  assert_mended ("3333313333355555", "3333313333355555");
  assert_mended ("333331111155555", "333331111155555");
  assert_mended ("13333333333", "13333333333");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (places_part_what_spectra_cannot);
  ADD_TEST (a_misleading_solo_gets_an_equal_share_and_advice);
  ADD_TEST (a_solo_that_returns_is_trusted);
  ADD_TEST (places_and_doubt_are_stored);
  ADD_TEST (only_slips_are_mended);
  return g_test_run ();
}
