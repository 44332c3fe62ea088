#include "core/base/pitch.h"
#include "core/drums/tensor-fit.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define WINDOW 800
#define N_CHANNELS 3
#define N_FRAMES ((gsize) 3 * RATE)
#define LOW_KEY 45
#define HIGH_KEY 72

/* Each has a mean of 1. */
static const float low_gains[N_CHANNELS] = { 1.8f, 0.9f, 0.3f };
static const float high_gains[N_CHANNELS] = { 0.4f, 1.0f, 1.6f };
static const float drum_gains[N_CHANNELS] = { 0.5f, 2.0f, 0.5f };

static double
play_note (int key, double seconds)
{
  const double phase = 2.0 * G_PI * tierce_key_to_hz (key) * seconds;

  return sin (phase) + 0.5 * sin (2.0 * phase) + 0.25 * sin (3.0 * phase);
}

/* A low note with a tremolo, then a high one, and a burst of noise twice a second. */
static TierceRecording *
make_recording (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (N_FRAMES, N_CHANNELS);

  for (gsize frame = 0; frame < N_FRAMES; frame++)
    {
      const double seconds = (double) frame / RATE;
      const gboolean is_low = frame < N_FRAMES / 2;
      const double note = play_note (is_low ? LOW_KEY : HIGH_KEY, seconds)
                          * (1.0 + 0.6 * sin (2.0 * G_PI * 7.0 * seconds));
      const double drum =
          g_rand_double_range (generator, -4.0, 4.0) * exp (-fmod (seconds + 0.3, 0.5) / 0.03);

      for (gsize channel = 0; channel < N_CHANNELS; channel++)
        tierce_matrix_row (sound, frame)[channel] =
            (float) (0.05
                     * (note * (is_low ? low_gains : high_gains)[channel]
                        + drum * drum_gains[channel]));
    }
  return fixture_recording (sound, RATE);
}

static TierceDrumSettings
make_settings (void)
{
  TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_PAPER);

  settings.n_pitched = 2;
  settings.n_unpitched = 1;
  settings.kick_prior = FALSE;
  return settings;
}

static TierceTensor *
learn (const TierceDrumSettings *settings)
{
  g_autoptr (TierceRecording) recording = make_recording ();
  TierceTensor *tensor = tierce_tensor_new (recording, settings, WINDOW, 0);

  g_assert_true (tierce_tensor_learn (tensor, &(TierceSound){ recording }, NULL, NULL));
  return tensor;
}

static gsize
get_component (const TierceTensor *tensor, int key)
{
  return (gsize) (key - tensor->settings.lowest_key);
}

static TierceMatrix *
make_data (const TierceRecording *recording, const TierceTensor *tensor)
{
  const gsize n_bins = tierce_stft_get_n_bins (tensor->stft);
  const gsize n_frames = N_FRAMES / WINDOW;
  const float scale = (float) TIERCE_TENSOR_LEVEL * tierce_sound_get_scale (recording);
  g_autofree float *samples =
      tierce_recording_dup (recording, tierce_recording_get_span (recording));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (tensor->stft);
  TierceMatrix *data = tierce_matrix_new (n_frames, N_CHANNELS * n_bins);

  for (gsize frame = 0; frame < n_frames; frame++)
    for (gsize channel = 0; channel < N_CHANNELS; channel++)
      {
        const float complex *spectrum = tierce_spectrum_analyse (
            buffers, samples + frame * WINDOW * N_CHANNELS + channel, N_CHANNELS);

        for (gsize bin = 0; bin < n_bins; bin++)
          tierce_matrix_row (data, frame)[channel * n_bins + bin] = scale * cabsf (spectrum[bin]);
      }
  return data;
}

/* Only a prior's rescaling can raise it, and then by little. */
static void
test_cost_falls (void)
{
  g_autoptr (TierceRecording) recording = make_recording ();

  for (int variant = 0; variant < 4; variant++)
    {
      TierceDrumSettings settings = make_settings ();

      settings.n_unpitched = 3;
      settings.chain = variant == 0 ? 0 : 100;
      settings.channel_gains = settings.formant_filter = variant != 2;
      settings.kick_prior = settings.snare_prior = variant == 3;

      g_autoptr (TierceTensor) tensor = tierce_tensor_new (recording, &settings, WINDOW, 0);
      g_autoptr (TierceMatrix) data = make_data (recording, tensor);
      g_autoptr (TierceTensorFit) fit = tierce_tensor_fit_new (tensor, data);
      const double first = tierce_tensor_fit_get_cost (fit);
      double last = first;

      for (int round = 0; round < 30; round++)
        {
          tierce_tensor_fit_step (fit);

          const double cost = tierce_tensor_fit_get_cost (fit);

          g_assert_cmpfloat (cost, <, last * (settings.kick_prior ? 1.01 : 1.0));
          last = cost;
        }
      g_assert_cmpfloat (last, <, first / 3.0);
    }
}

/* The changes of the low note's activation from frame to frame, as a part of its sum. */
static double
measure_roughness (int chain)
{
  TierceDrumSettings settings = make_settings ();

  settings.chain = chain;

  g_autoptr (TierceTensor) tensor = learn (&settings);
  const gsize k = get_component (tensor, LOW_KEY);
  double changes = 0.0;
  double sum = 0.0;

  for (gsize frame = 1; frame < tensor->n_frames / 2; frame++)
    {
      const float activation = tierce_matrix_row (tensor->activations, frame)[k];

      changes += fabsf (activation - tierce_matrix_row (tensor->activations, frame - 1)[k]);
      sum += activation;
    }
  return changes / sum;
}

static void
test_chain_smooths_activations (void)
{
  const double loose = measure_roughness (0);
  const double usual = measure_roughness (100);

  g_assert_cmpfloat (usual, <, loose);
  g_assert_cmpfloat (measure_roughness (3000), <, 0.5 * usual);
}

static void
assert_gains (const TierceTensor *tensor, gsize component, const float *gains)
{
  for (gsize channel = 0; channel < N_CHANNELS; channel++)
    g_assert_cmpfloat_with_epsilon (tierce_matrix_row (tensor->gains, component)[channel],
                                    gains[channel], 0.1);
}

static void
test_planted_gains_are_recovered (void)
{
  static const float even[N_CHANNELS] = { 1.0f, 1.0f, 1.0f };
  TierceDrumSettings settings = make_settings ();
  g_autoptr (TierceTensor) tensor = learn (&settings);

  assert_gains (tensor, get_component (tensor, LOW_KEY), low_gains);
  assert_gains (tensor, get_component (tensor, HIGH_KEY), high_gains);
  assert_gains (tensor, tensor->n_notes, drum_gains);

  settings.channel_gains = FALSE;

  g_autoptr (TierceTensor) without = learn (&settings);

  assert_gains (without, tensor->n_notes, even);
}

/* The fifth harmonic of the high note, which is not played, as a part of the first. */
static double
measure_fifth_harmonic (gboolean learns_weights, gboolean learns_filter)
{
  TierceDrumSettings settings = make_settings ();

  settings.harmonic_weights = learns_weights;
  settings.formant_filter = learns_filter;

  g_autoptr (TierceTensor) tensor = learn (&settings);
  const float *spectrum = tierce_matrix_row (tensor->spectra, get_component (tensor, HIGH_KEY));
  const double hz = tierce_key_to_hz (HIGH_KEY);

  return spectrum[tierce_bands_find (tensor->bands, 5.0 * hz)]
         / spectrum[tierce_bands_find (tensor->bands, hz)];
}

static void
test_weights_and_filter_each_learn_the_timbre (void)
{
  g_assert_cmpfloat (measure_fifth_harmonic (FALSE, FALSE), >, 0.15);
  g_assert_cmpfloat (measure_fifth_harmonic (TRUE, FALSE), <, 0.03);
  g_assert_cmpfloat (measure_fifth_harmonic (FALSE, TRUE), <, 0.03);
}

/* The part of the first drum's spectrum that lies below 200 Hz. */
static double
measure_depth (gboolean has_prior)
{
  TierceDrumSettings settings = make_settings ();

  settings.n_unpitched = 2;
  settings.kick_prior = has_prior;

  g_autoptr (TierceTensor) tensor = learn (&settings);
  double sum = 0.0;

  for (gsize band = 0; band < tierce_bands_find (tensor->bands, 200.0); band++)
    sum += tierce_matrix_row (tensor->spectra, tensor->n_notes)[band];
  return sum;
}

static void
test_prior_shapes_its_drum (void)
{
  g_assert_cmpfloat (measure_depth (FALSE), <, 0.3);
  g_assert_cmpfloat (measure_depth (TRUE), >, 0.9);
}

/* So long that the model is learnt from a sample, and then applied to two blocks. */
static void
test_long_recording_is_followed (void)
{
  const gsize n_repeats = 60;
  const gsize period = N_FRAMES / (WINDOW / 4);
  g_autoptr (TierceRecording) once = make_recording ();
  g_autofree float *samples = tierce_recording_dup (once, tierce_recording_get_span (once));
  g_autoptr (TierceRecording) recording = tierce_recording_new (RATE, N_CHANNELS);
  TierceDrumSettings settings = make_settings ();

  settings.n_rounds = 8;
  for (gsize repeat = 0; repeat < n_repeats; repeat++)
    g_assert_true (tierce_recording_append (recording, samples, N_FRAMES, NULL));

  g_autoptr (TierceTensor) tensor = tierce_tensor_new (recording, &settings, WINDOW, 0);

  g_assert_true (tierce_tensor_learn (tensor, &(TierceSound){ recording }, NULL, NULL));
  assert_gains (tensor, get_component (tensor, LOW_KEY), low_gains);
  for (gsize repeat = 2; repeat < n_repeats; repeat++)
    g_assert_cmpfloat (fixture_snr_db (tierce_matrix_row (tensor->activations, period),
                                       tierce_matrix_row (tensor->activations, repeat * period),
                                       period * tensor->n_components),
                       >, 20.0);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (cost_falls);
  ADD_TEST (chain_smooths_activations);
  ADD_TEST (planted_gains_are_recovered);
  ADD_TEST (weights_and_filter_each_learn_the_timbre);
  ADD_TEST (prior_shapes_its_drum);
  ADD_TEST (long_recording_is_followed);
  return g_test_run ();
}
