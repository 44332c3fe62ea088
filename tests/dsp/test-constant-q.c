#include <complex.h>
#include <math.h>

#include "core/dsp/constant-q.h"
#include "tests/support/fixtures.h"

#define RATE 16000
#define WINDOW 1600

static const TierceConstantQShape shape = { 110.0, 7000.0, 20.0, WINDOW };

/* The definition, as Brown gives it, with the window's centre at @centre. */
static double
sum_directly (const float *centre, double hz)
{
  const double length = MIN (RATE / hz / (exp2 (shape.step_cents / 1200.0) - 1.0), WINDOW);
  const int reach = (int) ceil (length / 2.0) - 1;
  double complex sum = 0.0;

  for (int i = -reach; i <= reach; i++)
    sum += centre[i] * (0.5 + 0.5 * cos (2.0 * G_PI * i / length))
           * cexp (-2.0 * G_PI * I * hz * i / RATE);
  return 4.0 * cabs (sum) / length;
}

static void
test_it_agrees_with_the_definition (void)
{
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, RATE / 2);
  g_autofree float *samples = tierce_recording_dup (noise, tierce_recording_get_span (noise));
  g_autoptr (TierceConstantQ) transform = tierce_constant_q_new (&shape, RATE);
  g_autoptr (TierceMatrix) magnitudes =
      tierce_constant_q_analyse (transform, noise, 0.025, NULL, NULL);
  g_autofree float *expected = g_new (float, magnitudes->n_columns);

  g_assert_cmpuint (magnitudes->n_rows, ==, 21);
  g_assert_cmpuint (magnitudes->n_columns, ==, 360);
  for (gsize bin = 0; bin < magnitudes->n_columns; bin++)
    expected[bin] = (float) sum_directly (samples + RATE / 4,
                                          tierce_constant_q_get_hz (transform, (double) bin));
  g_assert_cmpfloat (
      fixture_snr_db (expected, tierce_matrix_row (magnitudes, 10), magnitudes->n_columns), >,
      40.0);
}

static void
test_a_tone_has_its_amplitude_even_in_antiphase (void)
{
  g_autoptr (TierceConstantQ) transform = tierce_constant_q_new (&shape, RATE);

  for (gsize bin = 30; bin < 340; bin += 77)
    {
      const double hz = tierce_constant_q_get_hz (transform, (double) bin);
      g_autoptr (TierceMatrix) tone = tierce_matrix_new (RATE / 4, 2);

      for (gsize i = 0; i < tone->n_rows; i++)
        {
          tierce_matrix_row (tone, i)[0] =
              (float) (0.5 * sin (2.0 * G_PI * hz * (double) i / RATE));
          tierce_matrix_row (tone, i)[1] = -tierce_matrix_row (tone, i)[0];
        }

      g_autoptr (TierceRecording) recording = fixture_recording (tone, RATE);
      g_autoptr (TierceMatrix) magnitudes =
          tierce_constant_q_analyse (transform, recording, 0.1, NULL, NULL);

      g_assert_cmpfloat_with_epsilon (tierce_constant_q_get_bin (transform, hz), (double) bin,
                                      1e-9);
      g_assert_cmpfloat_with_epsilon (tierce_matrix_row (magnitudes, 1)[bin], 0.5, 0.005);
      g_assert_cmpfloat (tierce_matrix_row (magnitudes, 1)[bin + 20], <, 0.005);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (it_agrees_with_the_definition);
  ADD_TEST (a_tone_has_its_amplitude_even_in_antiphase);
  return g_test_run ();
}
