#include <math.h>

#include "core/audio/mono.h"
#include "core/base/parallel.h"
#include "core/drums/drums.h"
#include "core/examples/kit.h"
#include "core/formats/labels.h"
#include "tests/support/fixtures.h"

#define RATE TIERCE_SYNTH_RATE
#define N_FRAMES ((gsize) 9 * RATE / 2)
#define BEAT_SECONDS 0.5
#define FIRST_BASS_KEY 33
#define MELODY_KEY 76

static const TierceFormat format = { "test", 1, "" };

/* Two bars, which all the tests share. */
static struct
{
  TierceMatrix *parts[TIERCE_N_PARTS];
  GArray *hits[TIERCE_N_DRUMS];
  TierceRecording *mix;
  TierceRecording *drums;
  TierceRecording *pitched;
  TierceDrums *found;
} band;

static TierceRecording *
mix_parts (TiercePart first, TiercePart end)
{
  g_autoptr (TierceMatrix) sum = tierce_matrix_new (N_FRAMES, 2);

  for (TiercePart part = first; part < end; part++)
    for (gsize i = 0; i < 2 * N_FRAMES; i++)
      sum->values[i] += band.parts[part]->values[i];
  return fixture_recording (sum, RATE);
}

static TierceDrums *
analyse (const TierceRecording *recording, TierceDrumMethod method)
{
  TierceDrumSettings settings = tierce_drum_settings_default (method);

  settings.n_rounds = 20;

  TierceDrums *drums = tierce_drums_analyse (recording, &settings, NULL, NULL);

  g_assert_nonnull (drums);
  return drums;
}

static void
play_band (void)
{
  static const char *const patterns[TIERCE_N_DRUMS] = { ".K.....K.K....... K.....K.K.......",
                                                        ".....S.......S... ....S.......S...",
                                                        ".H.H.H.H.H.H.H.H. H.H.H.H.H.H.H.H." };
  static const TierceVoice bass = { { 0.15f, 0.1f, 0.05f, 0.03f }, 0.01, 0.03, 1.6, .pan = 0.5 };
  static const TierceVoice reed = { { 0.09f, 0.04f, 0.03f, 0.01f }, 0.03, 0.05, .pan = 0.3 };
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);

  for (TiercePart part = 0; part < TIERCE_N_PARTS; part++)
    band.parts[part] = tierce_matrix_new (N_FRAMES, 2);
  for (TiercePart drum = 0; drum < TIERCE_N_DRUMS; drum++)
    {
      band.hits[drum] = tierce_labels_new ();
      tierce_kit_play (band.parts[drum], patterns[drum], BEAT_SECONDS / 4.0, "", band.hits[drum],
                       generator);
    }
  tierce_synth_play (band.parts[TIERCE_PART_BASS], &bass, "A1:2 E2 F2 C2", BEAT_SECONDS / 4.0,
                     BEAT_SECONDS, generator);
  tierce_synth_play (band.parts[TIERCE_PART_OTHER], &reed, "E5:2 C5:1 D5 A4:2 G4",
                     BEAT_SECONDS / 4.0, BEAT_SECONDS, generator);
  band.mix = mix_parts (0, TIERCE_N_PARTS);
  band.drums = mix_parts (0, TIERCE_N_DRUMS);
  band.pitched = mix_parts (TIERCE_N_DRUMS, TIERCE_N_PARTS);
  band.found = analyse (band.mix, TIERCE_DRUM_METHOD_BEST);
}

static TierceMatrix *
render_all (const TierceDrums *drums, double balance, gboolean in_parts)
{
  return tierce_drums_render (drums, tierce_recording_get_span (tierce_drums_get_recording (drums)),
                              balance, in_parts);
}

static double
score_db (const TierceDrums *drums, const TierceRecording *truth)
{
  g_autoptr (TierceMatrix) stems = render_all (drums, 0.0, FALSE);
  g_autofree float *samples = tierce_recording_dup (truth, tierce_recording_get_span (truth));

  return fixture_snr_db (samples, stems->values, stems->n_columns);
}

static void
assert_sums_to_mix (const TierceDrums *drums, double balance, gboolean in_parts)
{
  const TierceRecording *mix = tierce_drums_get_recording (drums);
  g_autoptr (TierceMatrix) rows = render_all (drums, balance, in_parts);
  g_autofree float *rest = tierce_recording_dup (mix, tierce_recording_get_span (mix));

  g_assert_cmpuint (rows->n_rows, ==, in_parts ? TIERCE_N_PARTS : 2);
  for (gsize i = 0; i < rows->n_columns; i++)
    {
      for (gsize row = 0; row < rows->n_rows; row++)
        rest[i] -= tierce_matrix_row (rows, row)[i];
      g_assert_cmpfloat_with_epsilon (rest[i], 0.0f, 1e-6);
    }
}

static void
test_both_methods_find_the_drums (void)
{
  TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_PAPER);
  g_autoptr (TierceDrums) paper = tierce_drums_analyse (band.mix, &settings, NULL, NULL);

  settings.wiener = FALSE;

  g_autoptr (TierceDrums) bare = tierce_drums_analyse (band.mix, &settings, NULL, NULL);

  g_assert_cmpfloat (score_db (band.found, band.drums), >, 9.0);
  g_assert_cmpfloat (score_db (paper, band.drums), >, 3.0);
  g_assert_cmpfloat (score_db (bare, band.drums), >, 2.0);
  g_assert_cmpfloat (score_db (bare, band.drums), !=, score_db (paper, band.drums));
  assert_sums_to_mix (band.found, 0.0, FALSE);
  assert_sums_to_mix (paper, -1.0, TRUE);
}

static void
test_parts_are_the_players (void)
{
  g_autoptr (TierceMatrix) parts = render_all (band.found, 0.0, TRUE);

  for (TiercePart part = 0; part < TIERCE_N_PARTS; part++)
    g_assert_cmpfloat (fixture_snr_db (band.parts[part]->values, tierce_matrix_row (parts, part),
                                       parts->n_columns),
                       >, 3.0);
  assert_sums_to_mix (band.found, 0.5, TRUE);
}

static void
test_hits_are_those_played (void)
{
  guint n_hits = 0;
  const TierceHit *hits = tierce_drums_get_hits (band.found, &n_hits);
  guint counts[TIERCE_N_DRUMS] = { 0 };

  for (guint i = 0; i < n_hits; i++)
    {
      const GArray *played = band.hits[hits[i].drum];

      g_assert_cmpuint (counts[hits[i].drum], <, played->len);
      g_assert_cmpfloat_with_epsilon (
          (double) hits[i].onset / RATE,
          g_array_index (played, TierceLabel, counts[hits[i].drum]).start_seconds, 0.015);
      g_assert_true (hits[i].strength > 0.0f && hits[i].strength <= 1.0f);
      g_assert_true (i == 0 || hits[i - 1].onset <= hits[i].onset);
      counts[hits[i].drum]++;
    }
  for (TiercePart drum = 0; drum < TIERCE_N_DRUMS; drum++)
    g_assert_cmpuint (counts[drum], ==, band.hits[drum]->len);
}

/* The highest of the rows from @first on of a picture with one column. */
static int
find_highest (const TierceMatrix *picture, int first, int end)
{
  int highest = first;

  for (int row = first; row < end; row++)
    highest = picture->values[row] > picture->values[highest] ? row : highest;
  return highest;
}

static void
test_pictures_show_drums_and_notes (void)
{
  const TierceSpan kick = { RATE / 8, RATE / 4 };
  const TierceSpan snare = { 5 * RATE / 8, 3 * RATE / 4 };
  g_autoptr (TierceMatrix) at_kick = tierce_drums_draw_activations (band.found, kick, 1);
  g_autoptr (TierceMatrix) at_snare = tierce_drums_draw_activations (band.found, snare, 1);
  int lowest = 0;
  g_autoptr (TierceMatrix) notes = tierce_drums_draw_notes (band.found, snare, 1, &lowest);

  g_assert_cmpint (find_highest (at_kick, 0, TIERCE_N_DRUMS), ==, TIERCE_PART_KICK);
  g_assert_cmpint (find_highest (at_snare, 0, TIERCE_N_DRUMS), ==, TIERCE_PART_SNARE);
  g_assert_cmpint (lowest + find_highest (notes, 0, 24), ==, FIRST_BASS_KEY);
  g_assert_cmpint (lowest + find_highest (notes, 24, (int) notes->n_rows), ==, MELODY_KEY);
  g_assert_cmpfloat_with_epsilon (notes->values[MELODY_KEY - lowest], 0.5, 0.3);
}

/* How much of @source is in @stem, by their product. */
static double
measure_share (const float *stem, const TierceRecording *source)
{
  g_autofree float *samples = tierce_recording_dup (source, tierce_recording_get_span (source));
  double product = 0.0;
  double energy = 0.0;

  for (gsize i = 0; i < 2 * N_FRAMES; i++)
    {
      product += stem[i] * samples[i];
      energy += samples[i] * samples[i];
    }
  return product / energy;
}

static void
test_balance_cleans_either_stem (void)
{
  g_autoptr (TierceMatrix) even = render_all (band.found, 0.0, FALSE);
  g_autoptr (TierceMatrix) drums = render_all (band.found, -1.0, FALSE);
  g_autoptr (TierceMatrix) backing = render_all (band.found, 1.0, FALSE);

  g_assert_cmpfloat (measure_share (drums->values, band.pitched), <,
                     0.7 * measure_share (even->values, band.pitched));
  g_assert_cmpfloat (measure_share (tierce_matrix_row (backing, 1), band.drums), <,
                     0.7 * measure_share (tierce_matrix_row (even, 1), band.drums));
}

/* The first @seconds of @source at another rate, in one channel times each of @gains. */
static TierceRecording *
convert (const TierceRecording *source, guint rate, double seconds, const float *gains,
         guint n_channels)
{
  const gsize n_frames = (gsize) (seconds * rate);
  g_autofree float *mono = tierce_recording_dup_mono (source, 0, rate, n_frames, NULL, NULL);
  g_autoptr (TierceMatrix) sound = tierce_matrix_new (n_frames, n_channels);

  for (gsize i = 0; i < n_frames * n_channels; i++)
    sound->values[i] = mono[i / n_channels] * gains[i % n_channels];
  return fixture_recording (sound, rate);
}

static void
test_any_rate_channels_and_level (void)
{
  static const struct
  {
    guint rate;
    guint n_channels;
    float gains[7];
  } layouts[] = {
    { 8000, 1, { 1e-6f } },
    { 11111, 7, { 0.0f, 1.0f, 0.5f, 0.0f, 0.2f, 1.0f, 0.7f } },
    { 22050, 2, { 1000.0f, -1000.0f } },
    { 192000, 1, { 1.0f } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (layouts); i++)
    {
      g_autoptr (TierceRecording) mix =
          convert (band.mix, layouts[i].rate, 3.0, layouts[i].gains, layouts[i].n_channels);
      g_autoptr (TierceRecording) truth =
          convert (band.drums, layouts[i].rate, 3.0, layouts[i].gains, layouts[i].n_channels);
      g_autoptr (TierceDrums) best = analyse (mix, TIERCE_DRUM_METHOD_BEST);
      g_autoptr (TierceDrums) paper = analyse (mix, TIERCE_DRUM_METHOD_PAPER);

      g_assert_cmpfloat (score_db (best, truth), >, 7.0);
      g_assert_cmpfloat (score_db (paper, truth), >, 2.0);
    }
}

static void
test_short_and_silent_input (void)
{
  static const gsize lengths[] = { 1, 2, 300, 5000 };
  g_autoptr (TierceMatrix) zeros = tierce_matrix_new (9000, 2);
  g_autoptr (TierceRecording) silence = fixture_recording (zeros, 8000);

  for (TierceDrumMethod method = 0; tierce_drum_methods[method].name != NULL; method++)
    {
      g_autoptr (TierceDrums) of_silence = analyse (silence, method);
      g_autoptr (TierceMatrix) parts = render_all (of_silence, 1.0, TRUE);
      guint n_hits = 0;

      for (gsize i = 0; i < tierce_matrix_get_size (parts); i++)
        g_assert_cmpfloat (parts->values[i], ==, 0.0f);
      tierce_drums_get_hits (of_silence, &n_hits);
      g_assert_cmpuint (n_hits, ==, 0);
      for (gsize i = 0; i < G_N_ELEMENTS (lengths); i++)
        {
          g_autoptr (TierceRecording) noise =
              fixture_noise (i % 2 == 0 ? 16000 : TIERCE_MIN_RATE, 2, lengths[i]);
          g_autoptr (TierceDrums) drums = analyse (noise, method);

          assert_sums_to_mix (drums, -0.5, TRUE);
        }
    }
}

static void
test_every_setting_works_at_both_ends (void)
{
  g_autoptr (TierceRecording) mix = convert (band.mix, 4000, 0.5, (const float[]){ 1.0f }, 1);

  for (const TierceDrumOption *option = tierce_drum_options; option->name != NULL; option++)
    for (int variant = 0; variant < 4; variant++)
      {
        TierceDrumSettings settings = tierce_drum_settings_default (variant / 2);

        settings.n_rounds = 3;
        tierce_drum_settings_set (&settings, option, variant % 2 == 0 ? option->low : option->high);

        g_autoptr (TierceDrums) drums = tierce_drums_analyse (mix, &settings, NULL, NULL);

        assert_sums_to_mix (drums, 0.0, TRUE);
      }
}

static double
measure_energy (const float *samples, gsize count)
{
  double energy = 0.0;

  for (gsize i = 0; i < count; i++)
    energy += samples[i] * samples[i];
  return energy;
}

static void
test_no_drums_are_found_in_music_without (void)
{
  g_autoptr (TierceDrums) drums = analyse (band.pitched, TIERCE_DRUM_METHOD_BEST);
  g_autoptr (TierceMatrix) stems = render_all (drums, 0.0, FALSE);
  guint n_hits = 0;

  g_assert_cmpfloat (measure_energy (stems->values, stems->n_columns), <,
                     1e-4 * measure_energy (tierce_matrix_row (stems, 1), stems->n_columns));
  tierce_drums_get_hits (drums, &n_hits);
  g_assert_cmpuint (n_hits, ==, 0);
}

/* More than one block. The drums enter at the fourth of eight repeats. */
static void
test_long_recording_is_even (void)
{
  enum
  {
    LOW_RATE = 6000,
    N_REPEATS = 8,
    ENTRY = 3,
    LENGTH = 4 * LOW_RATE,
  };
  g_autofree float *with = tierce_recording_dup_mono (band.mix, 0, LOW_RATE, LENGTH, NULL, NULL);
  g_autofree float *without =
      tierce_recording_dup_mono (band.pitched, 0, LOW_RATE, LENGTH, NULL, NULL);
  g_autofree float *truth = tierce_recording_dup_mono (band.drums, 0, LOW_RATE, LENGTH, NULL, NULL);
  g_autoptr (TierceRecording) mix = tierce_recording_new (LOW_RATE, 1);

  for (int repeat = 0; repeat < N_REPEATS; repeat++)
    g_assert_true (tierce_recording_append (mix, repeat < ENTRY ? without : with, LENGTH, NULL));

  g_autoptr (TierceDrums) drums = analyse (mix, TIERCE_DRUM_METHOD_BEST);
  g_autoptr (TierceMatrix) stems = render_all (drums, 0.0, FALSE);

  g_assert_cmpfloat (measure_energy (stems->values, LENGTH), <,
                     1e-4 * measure_energy (without, LENGTH));
  for (gsize repeat = ENTRY; repeat < N_REPEATS; repeat++)
    g_assert_cmpfloat (fixture_snr_db (truth, stems->values + repeat * LENGTH, LENGTH), >, 7.0);
}

static void
test_span_is_that_stretch_of_the_whole (void)
{
  static const TierceSpan spans[] = { { 0, 1 }, { 12345, 17000 }, { 23999, 24000 } };
  g_autoptr (TierceRecording) mix =
      convert (band.mix, 16000, 1.5, (const float[]){ 1.0f, 0.5f }, 2);

  for (TierceDrumMethod method = 0; tierce_drum_methods[method].name != NULL; method++)
    {
      g_autoptr (TierceDrums) drums = analyse (mix, method);

      for (gboolean in_parts = FALSE; in_parts <= TRUE; in_parts++)
        {
          g_autoptr (TierceMatrix) whole = render_all (drums, 0.3, in_parts);

          for (gsize i = 0; i < G_N_ELEMENTS (spans); i++)
            {
              g_autoptr (TierceMatrix) piece = tierce_drums_render (drums, spans[i], 0.3, in_parts);
              g_autoptr (TierceMatrix) cut = tierce_matrix_cut (
                  whole, 0, 2 * (gsize) spans[i].start, whole->n_rows, piece->n_columns);

              assert_matrices_equal (piece, cut);
            }
        }
    }
}

static void
assert_same_drums (const TierceDrums *a, const TierceDrums *b)
{
  g_autoptr (TierceMatrix) of_a = render_all (a, 0.0, TRUE);
  g_autoptr (TierceMatrix) of_b = render_all (b, 0.0, TRUE);
  guint n_of_a = 0;
  guint n_of_b = 0;
  const TierceHit *hits_of_a = tierce_drums_get_hits (a, &n_of_a);
  const TierceHit *hits_of_b = tierce_drums_get_hits (b, &n_of_b);

  assert_matrices_equal (of_a, of_b);
  g_assert_cmpmem (hits_of_a, n_of_a * sizeof (TierceHit), hits_of_b, n_of_b * sizeof (TierceHit));
  g_assert_true (
      tierce_drum_settings_equal (tierce_drums_get_settings (a), tierce_drums_get_settings (b)));
}

static TierceDrums *
write_and_read (const TierceDrums *drums, const TierceRecording *recording)
{
  g_autoptr (TierceContainer) written = tierce_container_new (&format);

  tierce_drums_write (drums, written, tierce_container_get_manifest (written));

  g_autoptr (GBytes) bytes = tierce_container_encode (written);
  g_autofree char *path =
      fixture_write ("drums", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
  g_autoptr (TierceContainer) loaded = tierce_container_load (path, &format, NULL);

  g_assert_cmpuint (g_bytes_get_size (bytes) - tierce_drums_get_n_bytes (drums), <, 10000);
  return tierce_drums_read (loaded, tierce_container_get_manifest (loaded), recording);
}

static void
test_written_drums_read_back (void)
{
  g_autoptr (TierceRecording) mix = convert (band.mix, 8000, 2.0, (const float[]){ 1.0f }, 1);

  for (TierceDrumMethod method = 0; tierce_drum_methods[method].name != NULL; method++)
    {
      g_autoptr (TierceDrums) drums = analyse (mix, method);
      g_autoptr (TierceDrums) again = write_and_read (drums, mix);

      assert_same_drums (drums, again);
      g_assert_null (write_and_read (drums, band.mix));
    }
}

static void
test_threads_do_not_matter (void)
{
  tierce_parallel_set_n_threads (3);

  g_autoptr (TierceDrums) drums = analyse (band.mix, TIERCE_DRUM_METHOD_BEST);

  tierce_parallel_set_n_threads (1);
  assert_same_drums (band.found, drums);
}

static void
test_cancels_in_every_stage (void)
{
  const TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);
  g_autoptr (TierceRecording) mix = convert (band.mix, 8000, 1.0, (const float[]){ 1.0f }, 1);

  for (int tenth = 0; tenth < 10; tenth++)
    {
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      g_autoptr (GError) error = NULL;
      Watch watch = { cancellable, tenth / 10.0 };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_at_limit, &watch);

      g_assert_null (tierce_drums_analyse (mix, &settings, &progress, &error));
      g_assert_true (tierce_error_is_cancelled (error));
    }
}

static void
test_too_large_a_model_is_refused (void)
{
  const TierceDrumSettings settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_PAPER);
  g_autoptr (TierceRecording) noise = fixture_noise (TIERCE_MAX_RATE, TIERCE_MAX_CHANNELS, 10);
  g_autoptr (GError) error = NULL;

  g_assert_null (tierce_drums_analyse (noise, &settings, NULL, &error));
  assert_error_says (&error, "FFT size");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  tierce_parallel_set_n_threads (1);
  play_band ();
  ADD_TEST (both_methods_find_the_drums);
  ADD_TEST (parts_are_the_players);
  ADD_TEST (hits_are_those_played);
  ADD_TEST (pictures_show_drums_and_notes);
  ADD_TEST (balance_cleans_either_stem);
  ADD_TEST (any_rate_channels_and_level);
  ADD_TEST (short_and_silent_input);
  ADD_TEST (every_setting_works_at_both_ends);
  ADD_TEST (no_drums_are_found_in_music_without);
  ADD_TEST (long_recording_is_even);
  ADD_TEST (span_is_that_stretch_of_the_whole);
  ADD_TEST (written_drums_read_back);
  ADD_TEST (threads_do_not_matter);
  ADD_TEST (cancels_in_every_stage);
  ADD_TEST (too_large_a_model_is_refused);
  return g_test_run ();
}
