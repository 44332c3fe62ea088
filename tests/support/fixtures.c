#include "tests/support/fixtures.h"

#include <math.h>

#include "core/audio/encode.h"
#include "core/base/init.h"
#include "core/separate/stems.h"

#define PART_SECONDS 3

static char *scratch;

void
remove_folder (const char *folder)
{
  const char *command[] = { "rm", "-r", "--", folder, NULL };

  g_spawn_sync (NULL, (char **) command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL,
                NULL);
}

static void
remove_scratch (void)
{
  remove_folder (scratch);
}

void
fixtures_init (int *argc, char ***argv)
{
  scratch = g_dir_make_tmp ("tierce-test-XXXXXX", NULL);
  g_setenv ("XDG_CACHE_HOME", scratch, TRUE);
  g_setenv ("XDG_DATA_HOME", scratch, TRUE);
  g_setenv ("XDG_STATE_HOME", scratch, TRUE);
  g_setenv ("LC_ALL", "C.UTF-8", TRUE);
  g_assert_cmpint (atexit (remove_scratch), ==, 0);
  g_test_init (argc, argv, NULL);
  tierce_init ();
}

char *
fixture_path (const char *name)
{
  g_autofree char *folder = g_build_filename (scratch, g_test_get_path (), NULL);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  return g_build_filename (folder, name, NULL);
}

char *
fixture_write (const char *name, const char *contents, gssize length)
{
  char *path = fixture_path (name);

  g_assert_true (g_file_set_contents_full (path, contents, length, G_FILE_SET_CONTENTS_CONSISTENT,
                                           0644, NULL));
  return path;
}

TierceRecording *
fixture_recording (const TierceMatrix *sound, guint rate)
{
  TierceRecording *recording = tierce_recording_new (rate, (guint) sound->n_columns);

  g_assert_true (tierce_recording_append (recording, sound->values, sound->n_rows, NULL));
  return recording;
}

TierceRecording *
fixture_noise (guint rate, guint n_channels, gsize n_frames)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed ((guint32) n_frames);
  g_autoptr (TierceMatrix) sound =
      tierce_matrix_new_random (n_frames, n_channels, -0.5f, 0.5f, generator);

  return fixture_recording (sound, rate);
}

char *
fixture_write_wav (const char *name, const TierceRecording *recording)
{
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);
  char *path = fixture_path (name);

  g_assert_true (tierce_encode (recording, output, path, TIERCE_AUDIO_FORMAT_WAV_FLOAT, NULL));
  g_assert_true (tierce_output_commit (output, NULL));
  return path;
}

static void
play_tune (TierceMatrix *sound, TierceSpan span, guint rate, int source)
{
  static const int keys[2][5] = { { 45, 48, 52, 50, 47 }, { 73, 70, 75, 78, 68 } };
  const double note_seconds = source == 0 ? 0.5 : 0.3;

  for (gint64 frame = span.start; frame < span.end; frame++)
    {
      const double seconds = (double) frame / rate;
      const double phase = 2.0 * G_PI * seconds * 440.0
                           * exp2 ((keys[source][(int) (seconds / note_seconds) % 5] - 69) / 12.0);
      const double envelope = MIN (8.0 * fabs (sin (G_PI * seconds / note_seconds)), 1.0);
      const double value =
          0.15 * envelope * (sin (phase) + 0.5 * sin (2 * phase) + 0.3 * sin (3 * phase));

      for (gsize channel = 0; channel < sound->n_columns; channel++)
        tierce_matrix_row (sound, (gsize) frame)[channel] =
            (float) (value * (channel % 2 == (gsize) source ? 1.0 : 0.8));
    }
}

Duet *
duet_new (guint rate, guint n_channels)
{
  const gint64 part = (gint64) PART_SECONDS * rate;
  g_autoptr (TierceMatrix) mix = tierce_matrix_new ((gsize) (3 * part), n_channels);
  Duet *self = g_new0 (Duet, 1);

  self->marks = tierce_marks_new ();
  self->together = (TierceSpan){ 2 * part, 3 * part };
  for (int source = 0; source < 2; source++)
    {
      const TierceSpan spans[] = { { source * part, (source + 1) * part }, self->together };
      TierceSource *marked = tierce_marks_ensure (self->marks, source == 0 ? "Low" : "High", NULL);

      self->sources[source] = tierce_matrix_new (mix->n_rows, n_channels);
      for (gsize i = 0; i < G_N_ELEMENTS (spans); i++)
        {
          play_tune (self->sources[source], spans[i], rate, source);
          tierce_spans_add (marked->spans, spans[i]);
        }
      for (gsize i = 0; i < tierce_matrix_get_size (mix); i++)
        mix->values[i] += self->sources[source]->values[i];
    }
  self->mix = fixture_recording (mix, rate);
  return self;
}

void
duet_free (Duet *self)
{
  tierce_matrix_unref (self->sources[0]);
  tierce_matrix_unref (self->sources[1]);
  tierce_recording_unref (self->mix);
  tierce_marks_free (self->marks);
  g_free (self);
}

TierceSeparation *
duet_separate (const Duet *self, TierceMethod method)
{
  const TierceSeparationRequest request = { self->mix, self->marks,
                                            tierce_separation_settings_default (method) };
  g_autoptr (GError) error = NULL;
  TierceSeparation *separation = tierce_separate (&request, NULL, &error);

  g_assert_no_error (error);
  return separation;
}

double
duet_score_db (const Duet *self, const TierceSeparation *separation)
{
  g_autoptr (TierceMatrix) stems = tierce_stems_render (separation, self->together);
  double worst = INFINITY;

  for (gsize source = 0; source < 2; source++)
    worst = fmin (worst, fixture_snr_db (tierce_matrix_row (self->sources[source],
                                                            (gsize) self->together.start),
                                         tierce_matrix_row (stems, source), stems->n_columns));
  return worst;
}

double
fixture_snr_db (const float *truth, const float *estimate, gsize count)
{
  double signal = 0.0;
  double noise = 1e-30;

  for (gsize i = 0; i < count; i++)
    {
      signal += (double) truth[i] * truth[i];
      noise += ((double) truth[i] - estimate[i]) * ((double) truth[i] - estimate[i]);
    }
  g_assert_true (isfinite (noise));
  return 10.0 * log10 (signal / noise);
}

void
assert_matrices_equal (const TierceMatrix *a, const TierceMatrix *b)
{
  g_assert_cmpuint (a->n_rows, ==, b->n_rows);
  g_assert_cmpmem (a->values, tierce_matrix_get_size (a) * sizeof (float), b->values,
                   tierce_matrix_get_size (b) * sizeof (float));
}

void
assert_error_says (GError **error, const char *part)
{
  g_assert_nonnull (*error);
  if (strstr ((*error)->message, part) == NULL)
    g_error ("“%s” does not say “%s”", (*error)->message, part);
  g_clear_error (error);
}

void
cancel_at_limit (double fraction, gpointer user_data)
{
  Watch *watch = user_data;

  g_assert_cmpfloat (fraction, >=, watch->last - 1e-9);
  watch->last = fraction;
  if (fraction >= watch->limit)
    g_cancellable_cancel (watch->cancellable);
}
