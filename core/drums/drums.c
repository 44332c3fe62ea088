#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/drums/drums-private.h"
#include "core/drums/find.h"
#include "core/drums/hits.h"

/* These three are part of the stored form. The paper's model has every bin. */
#define FFT_SIZE_RATE 44100.0
#define MODEL_RESOLUTION 32
#define KIT_RESOLUTION 4

#define KIT_ROUNDS 20
/* More would not fit in a project file. */
#define MAX_BYTES ((gsize) 3 << 29)
/* Channels times bands of the model. */
#define MAX_COLUMNS 300000

static TierceDrums *
drums_new (const TierceRecording *recording, const TierceDrumSettings *settings)
{
  const guint rate = tierce_recording_get_rate (recording);
  const gboolean is_paper = settings->method == TIERCE_DRUM_METHOD_PAPER;
  TierceDrumSettings of_kit = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);
  TierceDrums *self = g_atomic_rc_box_new0 (TierceDrums);

  of_kit.seed = settings->seed;
  of_kit.n_pitched = 0;
  of_kit.n_unpitched = TIERCE_N_DRUMS;
  of_kit.n_rounds = KIT_ROUNDS;
  self->recording = tierce_recording_ref (recording);
  self->model = tierce_tensor_new (
      recording, settings, tierce_stft_choose_window (settings->fft_size / FFT_SIZE_RATE, rate),
      is_paper ? 0 : MODEL_RESOLUTION);
  self->split = is_paper ? NULL : tierce_split_new (recording);
  self->kit =
      tierce_tensor_new (recording, &of_kit, tierce_split_choose_window (rate), KIT_RESOLUTION);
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

TierceDrums *
tierce_drums_analyse (const TierceRecording *recording, const TierceDrumSettings *settings,
                      const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceDrums) self = drums_new (recording, settings);
  const double modelled = self->split != NULL ? 0.25 : 0.8;
  const TierceProgress modelling = tierce_progress_slice (progress, 0.0, modelled);
  const TierceProgress splitting = tierce_progress_slice (progress, modelled, 0.8);
  const TierceProgress sorting = tierce_progress_slice (progress, 0.8, 1.0);

  if (!check_size (self, error)
      || !tierce_tensor_learn (self->model, &(TierceSound){ recording }, &modelling, error)
      || (self->split != NULL
          && !tierce_split_find (self->split, recording, self->model, &splitting, error))
      || !tierce_tensor_learn (self->kit, &(TierceSound){ recording, render_drums, self }, &sorting,
                               error))
    return NULL;
  self->hits = tierce_hits_find (self->kit, recording);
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
  return &self->model->settings;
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
  return tierce_tensor_draw (self->kit, (TierceSpan){ 0, TIERCE_N_DRUMS }, span, n_columns);
}

TierceMatrix *
tierce_drums_draw_notes (const TierceDrums *self, TierceSpan span, gsize n_columns, int *lowest_key)
{
  *lowest_key = self->model->settings.lowest_key;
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
  tierce_drum_settings_write (&self->model->settings, object);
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
  self->hits = tierce_hits_find (self->kit, recording);
  return g_steal_pointer (&self);
}
