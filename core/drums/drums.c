#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/drums/drums-private.h"
#include "core/drums/find.h"
#include "core/drums/kit.h"

/* These three are part of the stored form. The paper's model has every bin. */
#define FFT_SIZE_RATE 44100.0
#define PITCHED_RESOLUTION 48
#define PITCHED_WINDOW_FACTOR 1.5

#define MIX_RESOLUTION 32
/* More would not fit in a project file. */
#define MAX_BYTES ((gsize) 3 << 29)
/* Channels times bands of the model. */
#define MAX_COLUMNS 300000

static TierceTensor *
make_model (const TierceRecording *recording, const TierceDrumSettings *settings, guint resolution)
{
  return tierce_tensor_new (recording, settings,
                            tierce_stft_choose_window (settings->fft_size / FFT_SIZE_RATE,
                                                       tierce_recording_get_rate (recording)),
                            resolution);
}

/* For the roll and the bass line. A free filter would let one note's harmonics stand for another,
 * and it takes a longer window to tell deep notes apart. */
static TierceTensor *
make_pitched_model (const TierceRecording *recording, TierceDrumSettings settings)
{
  settings.formant_filter = FALSE;
  settings.kick_prior = FALSE;
  settings.fft_size = (int) (settings.fft_size * PITCHED_WINDOW_FACTOR);

  TierceTensor *model = make_model (recording, &settings, PITCHED_RESOLUTION);

  model->is_sparse = TRUE;
  return model;
}

static TierceDrums *
drums_new (const TierceRecording *recording, const TierceDrumSettings *settings)
{
  const gboolean is_paper = settings->method == TIERCE_DRUM_METHOD_PAPER;
  TierceDrums *self = g_atomic_rc_box_new0 (TierceDrums);

  self->recording = tierce_recording_ref (recording);
  self->settings = *settings;
  self->model =
      is_paper ? make_model (recording, settings, 0) : make_pitched_model (recording, *settings);
  self->split = is_paper ? NULL : tierce_split_new (recording);
  self->kit = tierce_kit_model_new (recording);
  return self;
}

TierceDrums *
tierce_drums_ref (const TierceDrums *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
drums_clear (gpointer data)
{
  TierceDrums *self = data;

  tierce_recording_unref (self->recording);
  tierce_tensor_free (self->model);
  tierce_tensor_free (self->kit);
  g_clear_pointer (&self->split, tierce_split_free);
  g_clear_pointer (&self->hits, g_array_unref);
}

void
tierce_drums_unref (TierceDrums *self)
{
  g_atomic_rc_box_release_full (self, drums_clear);
}

static gboolean
check_size (const TierceDrums *self, GError **error)
{
  if (tierce_drums_get_n_bytes (self) > MAX_BYTES)
    return tierce_fail (
        error, TIERCE_ERROR_TOO_LARGE,
        _ ("The recording is too long to extract drums from. Cut it into pieces of at most %.0f "
           "minutes."),
        floor (tierce_recording_get_seconds (self->recording) / 60.0 * (double) MAX_BYTES
               / (double) tierce_drums_get_n_bytes (self)));
  if (self->model->n_channels * tierce_bands_get_count (self->model->bands) > MAX_COLUMNS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("The FFT size is too large for so many channels at this sample rate. "
                           "Choose a smaller one."));
  return TRUE;
}

static TierceMatrix *
render_drums (gconstpointer self, TierceSpan span)
{
  return tierce_drums_render_drums (self, span, 0.0);
}

static TierceMatrix *
render_pitched (gconstpointer self, TierceSpan span)
{
  g_autoptr (TierceMatrix) stems = tierce_drums_render (self, span, 0.0, FALSE);

  return tierce_matrix_cut (stems, 1, 0, 1, stems->n_columns);
}
/* The model of the mix helps to find the drums, and then gives way to one of what they leave. */
static gboolean
find_stems (TierceDrums *self, const TierceProgress *progress, GError **error)
{
  const TierceSound mix = { self->recording };
  const TierceSound pitched = { self->recording, render_pitched, self };
  const TierceProgress before = tierce_progress_slice (progress, 0.0, 0.2);
  const TierceProgress splitting = tierce_progress_slice (progress, 0.2, 0.7);
  const TierceProgress after = tierce_progress_slice (progress, 0.7, 1.0);

  if (self->split == NULL)
    return tierce_tensor_learn (self->model, &mix, progress, error);

  g_autoptr (TierceTensor) of_mix = make_model (self->recording, &self->settings, MIX_RESOLUTION);

  return tierce_tensor_learn (of_mix, &mix, &before, error)
         && tierce_split_find (self->split, self->recording, of_mix, &splitting, error)
         && tierce_tensor_learn (self->model, &pitched, &after, error);
}

TierceDrums *
tierce_drums_analyse (const TierceRecording *recording, const TierceDrumSettings *settings,
                      const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceDrums) self = drums_new (recording, settings);
  const TierceProgress of_stems = tierce_progress_slice (progress, 0.0, 0.85);
  const TierceProgress of_kit = tierce_progress_slice (progress, 0.85, 1.0);

  if (!check_size (self, error) || !find_stems (self, &of_stems, error)
      || !tierce_kit_model_learn (self->kit, &(TierceSound){ recording, render_drums, self },
                                  &of_kit, error))
    return NULL;
  self->hits = tierce_kit_model_find_hits (self->kit, recording);
  return g_steal_pointer (&self);
}

const TierceRecording *
tierce_drums_get_recording (const TierceDrums *self)
{
  return self->recording;
}

const TierceDrumSettings *
tierce_drums_get_settings (const TierceDrums *self)
{
  return &self->settings;
}

gsize
tierce_drums_get_n_bytes (const TierceDrums *self)
{
  return tierce_tensor_get_n_bytes (self->model) + tierce_tensor_get_n_bytes (self->kit)
         + (self->split != NULL ? tierce_split_get_n_bytes (self->split) : 0);
}

TierceMatrix *
tierce_drums_draw_activations (const TierceDrums *self, TierceSpan span, gsize n_columns)
{
  return tierce_kit_model_draw (self->kit, span, n_columns);
}

TierceMatrix *
tierce_drums_draw_notes (const TierceDrums *self, TierceSpan span, gsize n_columns, int *lowest_key)
{
  *lowest_key = self->settings.lowest_key;
  return tierce_tensor_draw (self->model, tierce_tensor_get_notes (self->model), span, n_columns);
}

const TierceHit *
tierce_drums_get_hits (const TierceDrums *self, guint *n_hits)
{
  *n_hits = self->hits->len;
  return (const TierceHit *) (gconstpointer) self->hits->data;
}

void
tierce_drums_write (const TierceDrums *self, TierceContainer *container, JsonObject *object)
{
  tierce_drum_settings_write (&self->settings, object);
  tierce_tensor_write (self->model, container, "drums-model");
  tierce_tensor_write (self->kit, container, "drums-kit");
  if (self->split != NULL)
    tierce_split_write (self->split, container);
}

TierceDrums *
tierce_drums_read (TierceContainer *container, JsonObject *object, const TierceRecording *recording)
{
  const TierceDrumSettings settings = tierce_drum_settings_read (container, object);
  g_autoptr (TierceDrums) self = drums_new (recording, &settings);

  tierce_tensor_read (self->model, container, "drums-model");
  tierce_tensor_read (self->kit, container, "drums-kit");
  if (self->split != NULL)
    tierce_split_read (self->split, container);
  if (!tierce_container_check (container, NULL))
    return NULL;
  self->hits = tierce_kit_model_find_hits (self->kit, recording);
  return g_steal_pointer (&self);
}
