/* A finished separation: what can be read from it, and how it is stored. */
#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/separate/cover.h"
#include "core/separate/marks-file.h"
#include "core/separate/placement.h"
#include "core/separate/separation-private.h"

/* A column of a picture looks at no more frames than this, however many it spans. */
#define FRAMES_PER_COLUMN 6

TierceSeparation *
tierce_separation_new (const TierceSpectrogram *spectrogram, const TierceMarks *marks)
{
  TierceSeparation *self = g_atomic_rc_box_new0 (TierceSeparation);

  self->spectrogram = tierce_spectrogram_ref (spectrogram);
  self->power_scale = tierce_spectrogram_get_power_scale (spectrogram);
  self->marks = tierce_marks_copy (marks);
  return self;
}

void
tierce_separation_set_model (TierceSeparation *self, const TierceModel *model,
                             TierceMatrix *activations, TierceMatrix *levels)
{
  self->model = tierce_model_ref (model);
  self->fit =
      (TierceFit){ activations, tierce_matrix_ref (model->bases), tierce_model_get_n_layers (model),
                   tierce_marks_get_n_sources (self->marks),
                   tierce_method_get_class (model->settings.method)->exponent };
  self->levels = levels;
}

TierceSeparation *
tierce_separation_ref (const TierceSeparation *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
separation_clear (gpointer data)
{
  TierceSeparation *self = data;

  tierce_spectrogram_unref (self->spectrogram);
  tierce_marks_free (self->marks);
  tierce_fit_clear (&self->fit);
  g_free (self->sampled_frames);
  g_clear_pointer (&self->model, tierce_model_unref);
  g_clear_pointer (&self->levels, tierce_matrix_unref);
  g_clear_pointer (&self->placement, tierce_matrix_unref);
}

void
tierce_separation_unref (TierceSeparation *self)
{
  g_atomic_rc_box_release_full (self, separation_clear);
}

const TierceRecording *
tierce_separation_get_recording (const TierceSeparation *self)
{
  return tierce_spectrogram_get_recording (self->spectrogram);
}

const TierceSpectrogram *
tierce_separation_get_spectrogram (const TierceSeparation *self)
{
  return self->spectrogram;
}

const TierceMarks *
tierce_separation_get_marks (const TierceSeparation *self)
{
  return self->marks;
}

gsize
tierce_separation_get_n_bytes (const TierceSeparation *self)
{
  return (tierce_matrix_get_size (self->fit.activations) + tierce_matrix_get_size (self->fit.bases))
         * sizeof (float);
}

gboolean
tierce_separation_is_playable (const TierceSeparation *self)
{
  return self->model != NULL;
}

const TierceModel *
tierce_separation_get_model (const TierceSeparation *self)
{
  return self->model;
}

void
tierce_separation_advise (const TierceSeparation *self, const TierceMarks *names, GPtrArray *advice)
{
  if (self->fit.doubtful == 0)
    return;

  g_autoptr (TierceMarks) marks = tierce_marks_copy (self->marks);

  tierce_marks_take_names (marks, names);
  for (guint source = 0; source < self->fit.n_sources; source++)
    if (tierce_source_set_has (self->fit.doubtful, source))
      tierce_warn (
          advice,
          _ ("What “%s” plays alone is not heard again, so it could not be told from the "
             "others and has an equal share. Paint some of its sound where they all play."),
          tierce_marks_get (marks, source)->name);
}

gboolean
tierce_separation_is_plain (const TierceSeparation *self)
{
  return self->placement == NULL && self->fit.doubtful == 0
         && !tierce_marks_have_guidance (self->marks);
}

static gsize
get_frame_at (const TierceSeparation *self, gint64 position)
{
  const gint64 frame =
      tierce_stft_get_frame_at (tierce_spectrogram_get_stft (self->spectrogram), MAX (position, 0));

  return MIN ((gsize) frame, tierce_spectrogram_get_n_frames (self->spectrogram) - 1);
}

/* The row of activations for @frame; in a sample, for the next frame that it has. */
static gsize
find_row (const TierceSeparation *self, gsize frame)
{
  gsize low = 0;

  if (self->sampled_frames == NULL)
    return frame;
  for (gsize high = self->fit.activations->n_rows - 1; low < high;)
    {
      const gsize middle = (low + high) / 2;

      if (self->sampled_frames[middle] < frame)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

TierceMatrix *
tierce_separation_get_shares (const TierceSeparation *self, const gint64 *positions, gsize count)
{
  const gsize n_components = self->fit.activations->n_columns;
  const guint n_sources = self->fit.n_sources;
  g_autoptr (TierceMatrix) activations = tierce_matrix_new (count, n_components);
  const TierceFit fit = { activations, self->fit.bases,    self->fit.n_layers,
                          n_sources,   self->fit.exponent, self->fit.doubtful };

  for (gsize i = 0; i < count; i++)
    memcpy (tierce_matrix_row (activations, i),
            tierce_matrix_row (self->fit.activations,
                               find_row (self, get_frame_at (self, positions[i]))),
            n_components * sizeof (float));

  TierceMatrix *shares = tierce_fit_get_shares (&fit, 0, count, NULL);

  for (gsize i = 0; i < count; i++)
    {
      const TierceSpan instant = { positions[i], positions[i] + 1 };
      const TierceSourceSet playing = tierce_marks_get_playing (self->marks, instant);

      tierce_cover_correct_shares (self->marks, instant,
                                   tierce_spectrogram_get_bands (self->spectrogram),
                                   tierce_matrix_row (shares, i * n_sources));
      for (guint source = 0; source < n_sources; source++)
        if (!tierce_source_set_has (playing, source))
          memset (tierce_matrix_row (shares, i * n_sources + source), 0,
                  shares->n_columns * sizeof (float));
    }
  return shares;
}

/* The largest of column @column of @matrix over the frames of @span, or over a sample of them. */
static float
find_peak (const TierceSeparation *self, const TierceMatrix *matrix, gsize column, TierceSpan span)
{
  const gsize first = get_frame_at (self, span.start);
  const gsize last = MAX (get_frame_at (self, span.end - 1), first);
  float peak = 0.0f;

  for (gsize frame = first; frame <= last; frame += 1 + (last - first) / FRAMES_PER_COLUMN)
    peak = MAX (peak, tierce_matrix_row (matrix, frame)[column]);
  return peak;
}

float
tierce_separation_get_level (const TierceSeparation *self, guint source, TierceSpan span)
{
  g_return_val_if_fail (self->levels != NULL && source < self->fit.n_sources, 0.0f);

  return find_peak (self, self->levels, source, span);
}

typedef struct
{
  gsize index;
  gsize peak_band;
  float sum;
} Component;

static int
compare_peaks (const void *a, const void *b)
{
  const Component *first = a;
  const Component *second = b;

  return first->peak_band != second->peak_band ? (int) first->peak_band - (int) second->peak_band
                                               : (int) first->index - (int) second->index;
}

TierceMatrix *
tierce_separation_draw_activations (const TierceSeparation *self, guint source, TierceSpan span,
                                    gsize n_columns)
{
  g_return_val_if_fail (self->model != NULL && source < self->fit.n_sources, NULL);

  const gsize rank = tierce_fit_get_rank (&self->fit);
  g_autofree Component *components = g_new0 (Component, rank);
  TierceMatrix *picture = tierce_matrix_new (rank, n_columns);

  for (gsize k = 0; k < rank; k++)
    {
      const float *basis = tierce_matrix_row (self->fit.bases, source * rank + k);

      components[k].index = source * rank + k;
      for (gsize band = 0; band < self->fit.bases->n_columns; band++)
        {
          components[k].sum += basis[band];
          if (basis[band] > basis[components[k].peak_band])
            components[k].peak_band = band;
        }
    }
  qsort (components, rank, sizeof (Component), compare_peaks);

  for (gsize column = 0; column < n_columns; column++)
    {
      const TierceSpan slice = {
        span.start + tierce_span_length (span) * (gint64) column / (gint64) n_columns,
        span.start + tierce_span_length (span) * (gint64) (column + 1) / (gint64) n_columns
      };

      for (gsize k = 0; k < rank; k++)
        tierce_matrix_row (picture, k)[column] =
            components[k].sum * find_peak (self, self->fit.activations, components[k].index, slice);
    }
  return picture;
}

void
tierce_separation_write (const TierceSeparation *self, TierceContainer *container,
                         JsonObject *object)
{
  g_return_if_fail (self->model != NULL);

  tierce_marks_write (self->marks, tierce_json_add_array (object, "sources"));
  tierce_model_write (self->model, container, tierce_json_add_object (object, "model"));
  tierce_container_add_matrix (container, "activations", self->fit.activations);
  tierce_container_add_matrix (container, "levels", self->levels);
  if (self->model->settings.method == TIERCE_METHOD_PAPER)
    json_object_set_double_member (object, "power_scale", self->power_scale);
  if (self->fit.doubtful != 0)
    json_object_set_int_member (object, "doubtful", self->fit.doubtful);
  if (self->placement != NULL)
    {
      json_object_set_boolean_member (object, "placed", TRUE);
      tierce_container_add_matrix (container, "placement", self->placement);
    }
}

static void
read_placement (TierceSeparation *self, TierceContainer *container)
{
  self->placement = tierce_container_read_signed_matrix (
      container, "placement", self->fit.n_sources, 2 * self->fit.bases->n_columns);
  if (self->placement != NULL
      && (!tierce_placement_is_valid (self->placement)
          || self->model->settings.method != TIERCE_METHOD_TWO_STAGE
          || tierce_recording_get_n_channels (tierce_separation_get_recording (self)) != 2))
    tierce_container_reject (container, "placement");
}

TierceSeparation *
tierce_separation_read (TierceContainer *container, JsonObject *object,
                        const TierceRecording *recording)
{
  g_autoptr (TierceMarks) marks = tierce_marks_read (container, object);
  g_autoptr (TierceModel) model =
      tierce_model_read (container, tierce_container_read_object (container, object, "model"));

  if (model == NULL || model->rate != tierce_recording_get_rate (recording)
      || tierce_marks_get_n_sources (marks) != tierce_marks_get_n_sources (model->sources))
    {
      tierce_container_reject (container, "model");
      return NULL;
    }

  g_autoptr (TierceSpectrogram) spectrogram =
      tierce_spectrogram_new (recording, &tierce_method_get_class (model->settings.method)->shape);
  g_autoptr (TierceSeparation) self = tierce_separation_new (spectrogram, marks);
  const gsize n_frames = tierce_spectrogram_get_n_frames (spectrogram);

  tierce_separation_set_model (
      self, model,
      tierce_container_read_matrix (container, "activations", n_frames, model->bases->n_rows),
      tierce_container_read_matrix (container, "levels", n_frames,
                                    tierce_marks_get_n_sources (marks)));
  if (json_object_has_member (object, "power_scale"))
    self->power_scale =
        (float) tierce_container_read_double (container, object, "power_scale", FLT_MIN, FLT_MAX);
  if (json_object_has_member (object, "doubtful"))
    self->fit.doubtful =
        (TierceSourceSet) tierce_container_read_int (container, object, "doubtful", 0, G_MAXUINT32);
  if (tierce_container_read_flag (container, object, "placed"))
    read_placement (self, container);
  return tierce_container_check (container, NULL) ? g_steal_pointer (&self) : NULL;
}
