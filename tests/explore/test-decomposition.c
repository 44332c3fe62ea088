#include <math.h>

#include "core/base/parallel.h"
#include "core/base/pitch.h"
#include "core/explore/decomposition-private.h"
#include "core/explore/sound.h"
#include "tests/support/fixtures.h"

#define RATE 4000
#define N_NOTES 3
#define NOTE_FRAMES RATE

static const TierceFormat format = { "test", 1, "" };

/* In order of entry. The second is the loudest, and the last has no fundamental. */
static const struct
{
  double key;
  double amplitudes[4];
} notes[N_NOTES] = {
  { 62, { 0.10, 0.05, 0.03, 0.02 } },
  { 67, { 0.30, 0.15, 0.10, 0.05 } },
  { 45, { 0.00, 0.05, 0.05, 0.04 } },
};

/* The notes in turn, @n_rounds times, after @n_silent frames. */
static TierceRecording *
play_notes (guint n_channels, gsize n_silent, gsize n_rounds)
{
  g_autoptr (TierceMatrix) sound =
      tierce_matrix_new (n_silent + n_rounds * N_NOTES * NOTE_FRAMES, n_channels);

  for (gsize i = 0; n_silent + i < sound->n_rows; i++)
    {
      const gsize note = i / NOTE_FRAMES % N_NOTES;
      const double phase = 2.0 * G_PI * tierce_key_to_hz (notes[note].key) * (double) i / RATE;
      const double fade = MIN (8.0 * sin (G_PI * (double) (i % NOTE_FRAMES) / NOTE_FRAMES), 1.0);
      double value = 0.0;

      for (int h = 0; h < 4; h++)
        value += fade * notes[note].amplitudes[h] * sin ((h + 1) * phase);
      for (guint channel = 0; channel < n_channels; channel++)
        tierce_matrix_row (sound, n_silent + i)[channel] = (float) value / (float) (channel + 1);
    }
  return fixture_recording (sound, RATE);
}

static TierceDecompositionSettings
make_settings (TierceFactorisation method, guint rank)
{
  TierceDecompositionSettings settings = tierce_decomposition_settings_default ();

  settings.method = method;
  settings.rank = rank;
  settings.max_iterations = 40;
  return settings;
}

static TierceDecomposition *
decompose_notes (TierceFactorisation method, guint n_channels)
{
  g_autoptr (TierceRecording) recording = play_notes (n_channels, 0, 1);
  const TierceDecompositionSettings settings = make_settings (method, N_NOTES);

  return tierce_decompose (recording, &settings, NULL, NULL);
}

static TierceMatrix *
render_each (const TierceDecomposition *decomposition, TierceSpan span)
{
  const guint rank = tierce_decomposition_get_rank (decomposition);
  g_autoptr (TierceMatrix) parts = tierce_matrix_new (rank, rank);

  for (guint k = 0; k < rank; k++)
    tierce_matrix_row (parts, k)[k] = 1.0f;
  return tierce_decomposition_render (decomposition, parts, span);
}

/* How well the component that is strongest in the note from @start gives that note alone. */
static double
measure_note_db (const TierceDecomposition *decomposition, gint64 start)
{
  const TierceSpan span = { start, start + NOTE_FRAMES };
  g_autoptr (TierceMatrix) sounds = render_each (decomposition, span);
  g_autofree float *mix =
      tierce_recording_dup (tierce_decomposition_get_recording (decomposition), span);
  double best_db = 0.0;

  for (gsize k = 0; k < sounds->n_rows; k++)
    best_db = fmax (best_db, fixture_snr_db (mix, tierce_matrix_row (sounds, k), NOTE_FRAMES));
  return best_db;
}

static void
test_components_are_the_notes (void)
{
  g_autoptr (TierceDecomposition) found = decompose_notes (TIERCE_FACTORISATION_NMF_KL, 1);
  g_autofree guint *by_entry = tierce_decomposition_sort (found, TIERCE_COMPONENT_ORDER_ENTRY);
  g_autofree guint *by_pitch = tierce_decomposition_sort (found, TIERCE_COMPONENT_ORDER_PITCH);
  g_autofree guint *by_energy = tierce_decomposition_sort (found, TIERCE_COMPONENT_ORDER_ENERGY);
  const GArray *costs = tierce_decomposition_get_components (found)->costs;

  for (gint64 note = 0; note < N_NOTES; note++)
    {
      const TierceTraits *traits = tierce_decomposition_get_traits (found, by_entry[note]);
      float shares[N_NOTES];

      g_assert_true (traits->is_pitched);
      g_assert_cmpfloat_with_epsilon (tierce_hz_to_key (traits->pitch_hz), notes[note].key, 0.2);
      g_assert_cmpint (ABS (traits->entry_position - note * NOTE_FRAMES), <, RATE / 10);
      g_assert_cmpint (traits->peak_position / NOTE_FRAMES, ==, note);
      g_assert_cmpfloat (measure_note_db (found, note * NOTE_FRAMES), >, 20.0);
      tierce_decomposition_find_at (found, note * NOTE_FRAMES + NOTE_FRAMES / 2,
                                    2.0 * traits->pitch_hz, shares);
      g_assert_cmpfloat_with_epsilon (shares[by_entry[note]], 1.0, 0.01);
    }
  g_assert_cmpuint (by_pitch[0], ==, by_entry[2]);
  g_assert_cmpuint (by_energy[0], ==, by_entry[1]);
  /* The squares of the amplitudes give 0.125 of 0.1454. */
  g_assert_cmpfloat_with_epsilon (tierce_decomposition_get_traits (found, 0)->energy, 0.86, 0.02);
  g_assert_cmpfloat (g_array_index (costs, double, costs->len - 1), <,
                     0.5 * g_array_index (costs, double, 0));
}

static void
test_noise_has_no_pitch (void)
{
  g_autoptr (TierceRecording) noise = fixture_noise (RATE, 1, (gsize) 2 * RATE);
  const TierceDecompositionSettings settings = make_settings (TIERCE_FACTORISATION_NMF_KL, 1);
  g_autoptr (TierceDecomposition) found = tierce_decompose (noise, &settings, NULL, NULL);

  g_assert_false (tierce_decomposition_get_traits (found, 0)->is_pitched);
}

static void
assert_model_fits (const TierceDecomposition *found)
{
  const gsize frames[] = { 32, 10, 32, 54 };
  const gboolean none[N_NOTES] = { FALSE };
  g_autoptr (TierceMatrix) data = tierce_decomposition_compute_magnitudes (found, frames, 4);
  g_autoptr (TierceMatrix) model = tierce_decomposition_compute_model (found, NULL, frames, 4);
  g_autoptr (TierceMatrix) nothing = tierce_decomposition_compute_model (found, none, frames, 4);
  g_autoptr (TierceMatrix) residual = tierce_decomposition_compute_residual (found, frames, 4);

  g_assert_cmpfloat (fixture_snr_db (data->values, model->values, tierce_matrix_get_size (data)), >,
                     3.0);
  g_assert_cmpfloat (tierce_matrix_get_mean (nothing), ==, 0.0);
  for (gsize i = 0; i < tierce_matrix_get_size (data); i++)
    g_assert_cmpfloat_with_epsilon (model->values[i] + residual->values[i], data->values[i], 1e-5);
}

static TierceDecomposition *
write_and_read (const TierceDecomposition *decomposition, const TierceRecording *recording)
{
  g_autoptr (TierceContainer) written = tierce_container_new (&format);
  g_autofree char *path = fixture_path ("kept.zip");

  tierce_decomposition_write (decomposition, written, tierce_container_get_manifest (written));
  g_assert_true (tierce_write_file (path, tierce_container_encode (written), NULL, NULL));

  g_autoptr (TierceContainer) loaded = tierce_container_load (path, &format, NULL);

  return tierce_decomposition_read (loaded, tierce_container_get_manifest (loaded), recording);
}

static void
test_every_method_sums_to_the_mix_and_is_kept (void)
{
  for (TierceFactorisation method = 0; method < TIERCE_N_FACTORISATIONS; method++)
    {
      g_autoptr (TierceDecomposition) found = decompose_notes (method, 1 + method % 3);
      const TierceRecording *recording = tierce_decomposition_get_recording (found);
      const TierceSpan whole = tierce_recording_get_span (recording);
      g_autoptr (TierceMatrix) sounds = render_each (found, whole);
      g_autofree float *mix = tierce_recording_dup (recording, whole);
      g_autoptr (TierceDecomposition) kept = write_and_read (found, recording);
      g_autoptr (TierceMatrix) kept_sounds = render_each (kept, whole);

      for (gsize i = 0; i < tierce_matrix_get_size (sounds); i++)
        mix[i % sounds->n_columns] -= sounds->values[i];
      for (gsize i = 0; i < sounds->n_columns; i++)
        g_assert_cmpfloat (fabsf (mix[i]), <, 1e-5f);
      assert_model_fits (found);
      assert_matrices_equal (sounds, kept_sounds);
      g_assert_true (tierce_decomposition_settings_equal (
          tierce_decomposition_get_settings (found), tierce_decomposition_get_settings (kept)));
      g_assert_cmpuint (kept->components->costs->len, ==, found->components->costs->len);
    }
}

static void
test_damage_is_refused (void)
{
  g_autoptr (TierceDecomposition) found = decompose_notes (TIERCE_FACTORISATION_NMF_KL, 1);
  g_autoptr (TierceRecording) longer = play_notes (1, RATE, 1);

  g_assert_null (write_and_read (found, longer));
  for (int i = 0; i < 3; i++)
    {
      found->components->activations->values[5] = ((float[]){ -1.0f, NAN, 1e30f })[i];
      g_assert_null (write_and_read (found, tierce_decomposition_get_recording (found)));
    }
}

static void
test_tracks_play_the_chosen_anywhere (void)
{
  g_autoptr (TierceDecomposition) found = decompose_notes (TIERCE_FACTORISATION_NMF_KL, 1);
  const gboolean chosen[N_NOTES] = { TRUE, FALSE, TRUE };
  const TierceSpan span = { 3333, 9001 };
  g_autoptr (TierceTracks) tracks = tierce_decomposition_make_tracks (found, chosen);
  g_autoptr (TierceMatrix) stereo = tierce_tracks_render_stereo (tracks, span);
  g_autoptr (TierceMatrix) each = render_each (found, (TierceSpan){ 0, span.end + 500 });

  for (gsize i = 0; i < stereo->n_rows; i++)
    {
      const float *sample = each->values + span.start + i;

      g_assert_cmpfloat_with_epsilon (tierce_matrix_row (stereo, i)[2],
                                      sample[0] + sample[2 * each->n_columns], 1e-5);
      g_assert_cmpfloat_with_epsilon (tierce_matrix_row (stereo, i)[4], sample[each->n_columns],
                                      1e-5);
    }
}

/* Short windows give this more frames than are learnt from, and most of them are silent. */
static void
test_long_recordings_are_sampled (void)
{
  const gint64 n_silent = (gint64) 80 * RATE;
  g_autoptr (TierceRecording) recording = play_notes (1, (gsize) n_silent, 4);

  for (int i = 0; i < 3; i++)
    {
      TierceDecompositionSettings settings = make_settings (
          ((TierceFactorisation[]){ TIERCE_FACTORISATION_NMF_KL, TIERCE_FACTORISATION_CNMF_KL,
                                    TIERCE_FACTORISATION_ID })[i],
          N_NOTES);

      settings.window_ms = 40;

      g_autoptr (TierceDecomposition) found = tierce_decompose (recording, &settings, NULL, NULL);
      g_autoptr (GArray) sample = tierce_sample_frames (found->spectrogram, 512);

      g_assert_cmpuint (found->components->activations->n_rows, >, 8192);
      g_assert_cmpuint (sample->len, <=, 512);
      g_assert_cmpuint (g_array_index (sample, gsize, 127), >=,
                        tierce_decomposition_get_frame_at (found, n_silent));
      for (gint64 note = 0; note < 12; note++)
        g_assert_cmpfloat (measure_note_db (found, n_silent + note * NOTE_FRAMES), >, 10.0);
    }
}

static void
test_a_seed_repeats_on_any_threads (void)
{
  tierce_parallel_set_n_threads (1);

  g_autoptr (TierceDecomposition) first = decompose_notes (TIERCE_FACTORISATION_CNMF_KL, 2);

  tierce_parallel_set_n_threads (3);

  g_autoptr (TierceDecomposition) second = decompose_notes (TIERCE_FACTORISATION_CNMF_KL, 2);

  tierce_parallel_set_n_threads (0);
  assert_matrices_equal (first->components->activations, second->components->activations);
}

static void
test_failures (void)
{
  g_autoptr (TierceRecording) silence = play_notes (1, RATE, 0);
  g_autoptr (TierceRecording) recording = play_notes (1, 0, 1);
  TierceDecompositionSettings settings = make_settings (TIERCE_FACTORISATION_SVD, 400);
  g_autoptr (GError) error = NULL;

  g_assert_null (tierce_decompose (silence, &settings, NULL, &error));
  assert_error_says (&error, "silent");
  g_assert_null (tierce_decompose (recording, &settings, NULL, &error));
  assert_error_says (&error, "400");

  settings = make_settings (TIERCE_FACTORISATION_NMF_KL, 0);
  for (int fifth = 0; fifth < 4; fifth++)
    {
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      Watch watch = { cancellable, fifth / 5.0 };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_at_limit, &watch);

      g_assert_null (tierce_decompose (recording, &settings, &progress, &error));
      g_assert_true (tierce_error_is_cancelled (error));
      g_clear_error (&error);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (components_are_the_notes);
  ADD_TEST (noise_has_no_pitch);
  ADD_TEST (every_method_sums_to_the_mix_and_is_kept);
  ADD_TEST (damage_is_refused);
  ADD_TEST (tracks_play_the_chosen_anywhere);
  ADD_TEST (long_recordings_are_sampled);
  ADD_TEST (a_seed_repeats_on_any_threads);
  ADD_TEST (failures);
  return g_test_run ();
}
