#include "core/project/study-audition.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/audio/mono.h"
#include "core/base/error.h"
#include "core/project/file-link.h"

#define BLOCK_SECONDS 20
#define LOADING_PART 0.2
#define SEPARATING_PART 0.9

struct _TierceAudition
{
  TierceRecording *recording;
  TierceStudy *study;
  const TierceResult *result;
  guint source;
  TierceMaterial *material;
  TierceMatrix *stems;
  TierceRecording *sounds[TIERCE_N_AUDITION_SOUNDS];
};

static void
audition_clear (gpointer data)
{
  TierceAudition *self = data;

  tierce_recording_unref (self->recording);
  tierce_study_unref (self->study);
  g_clear_pointer (&self->material, tierce_material_unref);
  g_clear_pointer (&self->stems, tierce_matrix_unref);
  for (gsize i = 0; i < TIERCE_N_AUDITION_SOUNDS; i++)
    g_clear_pointer (&self->sounds[i], tierce_recording_unref);
}

void
tierce_audition_unref (TierceAudition *self)
{
  g_atomic_rc_box_release_full (self, audition_clear);
}

static TierceMaterial *
load_material (const TierceStudy *study, const TierceProgress *progress, GError **error)
{
  g_auto (GStrv) paths = tierce_study_dup_compared_paths (study);
  g_auto (GStrv) hashes = tierce_hash_files ((const char *const *) paths, progress, error);

  if (hashes == NULL)
    return NULL;
  for (gsize i = 0; paths[i] != NULL; i++)
    if (!g_str_equal (hashes[i], study->hashes[i]))
      {
        tierce_fail (error, TIERCE_ERROR_INVALID,
                     _ ("This source has changed since it was compared. Compare again."));
        tierce_error_name_file (error, paths[i]);
        return NULL;
      }
  return tierce_material_load ((const char *const *) paths, &study->comparison->settings, NULL,
                               NULL, progress, error);
}

/* Each block is resampled from a second earlier, so that the joins cannot be heard. */
static TierceRecording *
fit_to_recording (const TierceAudition *self, const float *samples, const TierceProgress *progress,
                  GError **error)
{
  const guint rate = tierce_recording_get_rate (self->recording);
  const gint64 n_frames =
      CLAMP (llround ((double) self->material->n_samples * rate / TIERCE_COMPARE_RATE), 1,
             tierce_recording_get_n_frames (self->recording));
  g_autoptr (TierceRecording) sound = tierce_material_record (self->material, samples, error);
  g_autoptr (TierceRecording) fitted = tierce_recording_new (rate, 1);

  if (sound == NULL)
    return NULL;
  for (gint64 second = 0; second * rate < n_frames; second += BLOCK_SECONDS)
    {
      const gsize count = (gsize) MIN (n_frames - second * rate, (gint64) BLOCK_SECONDS * rate);
      g_autofree float *block = tierce_recording_dup_mono (
          sound, (second - 1) * TIERCE_COMPARE_RATE, rate, rate + count, progress, error);

      if (block == NULL || !tierce_recording_append (fitted, block + rate, count, error))
        return NULL;
    }
  return g_steal_pointer (&fitted);
}

static gboolean
make_sounds (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  TierceAudition *self = data;
  const TierceProgress loading = tierce_progress_slice (progress, 0.0, LOADING_PART);
  const TierceProgress separating = tierce_progress_slice (progress, LOADING_PART, SEPARATING_PART);
  const TierceProgress fitting = tierce_progress_slice (progress, SEPARATING_PART, 1.0);

  if (self->material == NULL
      && (self->material = load_material (self->study, &loading, error)) == NULL)
    return FALSE;
  if (self->stems == NULL
      && (self->stems = tierce_comparison_make_stems (self->study->comparison, self->result,
                                                      self->material, &separating, error))
             == NULL)
    return FALSE;

  const float *const rows[] = { tierce_matrix_row (self->stems, self->source),
                                tierce_matrix_row (self->material->sources, self->source),
                                self->material->mix->values };

  for (gsize i = 0; i < TIERCE_N_AUDITION_SOUNDS; i++)
    if (self->sounds[i] == NULL
        && (self->sounds[i] = fit_to_recording (self, rows[i], &fitting, error)) == NULL)
      return FALSE;
  return TRUE;
}

static gboolean
have_same_material (const TierceStudy *a, const TierceStudy *b)
{
  return g_strv_equal ((const char *const *) a->hashes, (const char *const *) b->hashes)
         && tierce_compare_settings_equal (&a->comparison->settings, &b->comparison->settings);
}

static void
inherit (TierceAudition *self, const TierceAudition *earlier)
{
  self->material = tierce_material_ref (earlier->material);
  self->sounds[TIERCE_AUDITION_MIX] = tierce_recording_ref (earlier->sounds[TIERCE_AUDITION_MIX]);
  if (earlier->source == self->source)
    self->sounds[TIERCE_AUDITION_TRUTH] =
        tierce_recording_ref (earlier->sounds[TIERCE_AUDITION_TRUTH]);
  if (earlier->result == self->result)
    self->stems = tierce_matrix_ref (earlier->stems);
}

TierceJob *
tierce_start_audition (TierceQueue queue, const TierceRecording *recording,
                       const TierceStudy *study, const TierceResult *result, guint source,
                       const TierceAudition *earlier)
{
  g_return_val_if_fail (result->failure == NULL && source < study->comparison->n_sources, NULL);

  TierceAudition *self = g_atomic_rc_box_new (TierceAudition);

  *self = (TierceAudition){ tierce_recording_ref (recording), tierce_study_ref (study), result,
                            source };
  if (earlier != NULL && earlier->recording == recording
      && have_same_material (earlier->study, study))
    inherit (self, earlier);
  return tierce_job_start (queue, _ ("Making the stem"), make_sounds, self,
                           (GDestroyNotify) tierce_audition_unref);
}

TierceAudition *
tierce_finish_audition (TierceJob *job)
{
  g_return_val_if_fail (tierce_job_get_error (job) == NULL, NULL);

  return g_atomic_rc_box_acquire (tierce_job_get_data (job));
}

const TierceRecording *
tierce_audition_get_sound (const TierceAudition *self, TierceAuditionSound sound)
{
  return self->sounds[sound];
}

static TierceMatrix *
render_sounds (gconstpointer audition, TierceSpan span, guint n_channels)
{
  const TierceAudition *self = audition;
  TierceMatrix *rows =
      tierce_matrix_new (TIERCE_N_AUDITION_SOUNDS, (gsize) tierce_span_length (span) * n_channels);

  for (gsize sound = 0; sound < TIERCE_N_AUDITION_SOUNDS; sound++)
    {
      g_autofree float *mono = tierce_recording_dup (self->sounds[sound], span);
      float *row = tierce_matrix_row (rows, sound);

      for (gsize i = 0; i < rows->n_columns; i++)
        row[i] = mono[i / n_channels];
    }
  return rows;
}

TierceTracks *
tierce_audition_make_tracks (const TierceAudition *self)
{
  return tierce_tracks_new (self->recording, TIERCE_N_AUDITION_SOUNDS, render_sounds,
                            g_atomic_rc_box_acquire ((gpointer) self),
                            (GDestroyNotify) tierce_audition_unref);
}
