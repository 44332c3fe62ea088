/* Making a separation: learn on a sample, then apply block by block. */
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/separate/cover.h"
#include "core/separate/doubt.h"
#include "core/separate/guide.h"
#include "core/separate/placement.h"
#include "core/separate/separation-private.h"

#define FRAMES_PER_BLOCK 1536
#define FRAMES_PER_ITEM 64
/* A draft of more than this would hold up the real result. */
#define MAX_FOCUS_SECONDS 60
/* Applying a model to a frame takes about this part of the time of learning from it. */
#define APPLY_EFFORT 0.5

typedef struct
{
  TierceSeparation *separation;
  const TierceExcerpt *excerpt;
  TierceFit fit;
} Storing;

static void
store_frames (gsize item, gpointer user_data)
{
  const Storing *storing = user_data;
  const TierceExcerpt *excerpt = storing->excerpt;
  const gsize first = item * FRAMES_PER_ITEM;
  const gsize n_frames = MIN (excerpt->n_frames - first, FRAMES_PER_ITEM);
  g_autoptr (TierceMatrix) shares = tierce_fit_get_shares (&storing->fit, first, n_frames, NULL);

  tierce_guide_correct_shares (excerpt->guide, first, shares);
  for (gsize i = 0; i < n_frames; i++)
    {
      const gsize frame = excerpt->frames[first + i];
      const float *power = tierce_matrix_row (excerpt->power, first + i);

      memcpy (tierce_matrix_row (storing->separation->fit.activations, frame),
              tierce_matrix_row (storing->fit.activations, first + i),
              storing->fit.activations->n_columns * sizeof (float));
      for (guint source = 0; source < excerpt->n_sources; source++)
        {
          const float *share = tierce_matrix_row (shares, i * excerpt->n_sources + source);
          float sum = 0.0f;

          for (gsize band = 0; band < shares->n_columns; band++)
            sum += share[band] * share[band] * power[band];
          /* Under a Hann window the powers of a sine's bins add up to three times its mean square.
           */
          tierce_matrix_row (storing->separation->levels, frame)[source] = sqrtf (sum / 3.0f);
        }
    }
}

/* Puts the @activations of @excerpt, and the levels that follow from them, in their frames. */
static void
store (TierceSeparation *self, const TierceExcerpt *excerpt, TierceMatrix *activations)
{
  Storing storing = { self, excerpt, self->fit };

  storing.fit.activations = activations;
  tierce_parallel_for (tierce_divide_up (excerpt->n_frames, FRAMES_PER_ITEM), store_frames,
                       &storing);
}

static void
clear_rows (TierceMatrix *matrix, TierceSpan rows)
{
  memset (tierce_matrix_row (matrix, (gsize) rows.start), 0,
          (gsize) tierce_span_length (rows) * matrix->n_columns * sizeof (float));
}

static gboolean
apply_model (TierceSeparation *self, TierceSpan frames, const TierceProgress *progress,
             GError **error)
{
  const TierceClip clip = { self->spectrogram, self->marks };
  const double length = (double) tierce_span_length (frames);

  for (gint64 start = frames.start; start < frames.end; start += FRAMES_PER_BLOCK)
    {
      const TierceSpan block = { start, MIN (start + FRAMES_PER_BLOCK, frames.end) };
      const TierceProgress block_progress =
          tierce_progress_slice (progress, (double) (block.start - frames.start) / length,
                                 (double) (block.end - frames.start) / length);
      g_autoptr (TierceExcerpt) excerpt = tierce_excerpt_new (&clip, block);

      if (excerpt->n_frames == 0)
        continue;

      g_autoptr (TierceMatrix) activations =
          tierce_method_get_class (self->model->settings.method)
              ->apply (self->model, excerpt, &block_progress, error);

      if (activations == NULL)
        return FALSE;
      store (self, excerpt, activations);
    }
  return TRUE;
}

TierceSeparation *
tierce_separation_refresh (const TierceSeparation *self, const TierceMarks *marks, TierceSpan span,
                           const TierceProgress *progress, GError **error)
{
  g_return_val_if_fail (self->model != NULL && tierce_marks_have_same_sources (self->marks, marks),
                        NULL);

  g_autoptr (TierceSeparation) fresh = tierce_separation_new (self->spectrogram, marks);
  const TierceSpan whole = tierce_recording_get_span (tierce_separation_get_recording (self));
  const TierceSpan inside = tierce_span_intersect (span, whole);
  const TierceSpan frames =
      tierce_span_length (inside) > 0
          ? tierce_stft_get_frames (tierce_spectrogram_get_stft (self->spectrogram), inside)
          : (TierceSpan){ 0 };

  tierce_separation_set_model (fresh, self->model, tierce_matrix_copy (self->fit.activations),
                               tierce_matrix_copy (self->levels));
  fresh->placement = self->placement != NULL ? tierce_matrix_ref (self->placement) : NULL;
  fresh->fit.doubtful = tierce_cover_exists (marks, whole) ? 0 : self->fit.doubtful;
  clear_rows (fresh->fit.activations, frames);
  clear_rows (fresh->levels, frames);
  return apply_model (fresh, frames, progress, error) ? g_steal_pointer (&fresh) : NULL;
}

static gboolean
can_draft (const TierceSeparationRequest *request)
{
  return request->preview != NULL && request->earlier != NULL
         && tierce_span_length (request->focus) > 0
         && request->earlier->model->settings.method == request->settings.method
         && tierce_marks_have_same_sources (request->earlier->marks, request->marks);
}

static gboolean
show_draft (const TierceSeparationRequest *request, const TierceProgress *progress, GError **error)
{
  const gint64 max_frames =
      (gint64) MAX_FOCUS_SECONDS * tierce_recording_get_rate (request->recording);
  const TierceSpan focus = { request->focus.start,
                             MIN (request->focus.end, request->focus.start + max_frames) };
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);
  g_autoptr (TierceSeparation) draft =
      tierce_separation_refresh (request->earlier, request->marks, focus, &standstill, error);

  if (draft != NULL)
    request->preview (draft, request->user_data);
  return draft != NULL;
}

typedef struct
{
  const TierceSeparationRequest *request;
  const TierceSpectrogram *spectrogram;
  const TierceExcerpt *excerpt;
} Watching;

static void
show_picture (const TierceFit *fit, gpointer user_data)
{
  const Watching *watching = user_data;
  g_autoptr (TierceSeparation) picture =
      tierce_separation_new (watching->spectrogram, watching->request->marks);

  picture->fit = (TierceFit){ tierce_matrix_ref (fit->activations), tierce_matrix_ref (fit->bases),
                              fit->n_layers, fit->n_sources, fit->exponent };
  picture->sampled_frames =
      g_memdup2 (watching->excerpt->frames, watching->excerpt->n_frames * sizeof (gsize));
  watching->request->preview (picture, watching->request->user_data);
}

static void
begin_with_model (TierceSeparation *self, const TierceModel *model)
{
  const gsize n_frames = tierce_spectrogram_get_n_frames (self->spectrogram);

  tierce_separation_set_model (
      self, model, tierce_matrix_new (n_frames, model->bases->n_rows),
      tierce_matrix_new (n_frames, tierce_marks_get_n_sources (self->marks)));
}

static TierceSpan
get_all_frames (const TierceSeparation *self)
{
  return (TierceSpan){ 0, (gint64) tierce_spectrogram_get_n_frames (self->spectrogram) };
}

/* Paint or a band settles what the marks alone leave in doubt. */
static void
find_doubt (TierceSeparation *self, const TierceExcerpt *excerpt, TierceMatrix *activations)
{
  TierceFit learnt = self->fit;

  learnt.activations = activations;
  if (self->model->settings.method == TIERCE_METHOD_TWO_STAGE
      && !tierce_guide_has_regions (excerpt->guide))
    self->fit.doubtful = tierce_doubt_find (excerpt, &learnt);
}

static gboolean
learn_and_apply (TierceSeparation *self, const TierceSeparationRequest *request,
                 const TierceProgress *progress, GError **error)
{
  const gboolean drafting = can_draft (request);

  if (drafting && !show_draft (request, progress, error))
    return FALSE;

  const TierceClip clip = { self->spectrogram, self->marks };
  g_autoptr (TierceExcerpt) excerpt =
      tierce_excerpt_new_sample (&clip, 1, TIERCE_MAX_LEARNING_FRAMES);
  const double apply_effort = excerpt->is_sample ? APPLY_EFFORT * (double) get_all_frames (self).end
                                                       / (double) excerpt->n_frames
                                                 : 0.0;
  const TierceProgress learning = tierce_progress_slice (progress, 0.0, 1.0 / (1.0 + apply_effort));
  const TierceProgress applying = tierce_progress_slice (progress, 1.0 / (1.0 + apply_effort), 1.0);
  Watching watching = { request, self->spectrogram, excerpt };
  const TierceFitWatcher watcher = { show_picture, &watching };
  g_autoptr (TierceMatrix) activations = NULL;
  /* The first pictures are coarser than a draft, and would be a step back from it. */
  g_autoptr (TierceModel) model = tierce_model_learn_excerpt (
      excerpt, self->marks, &request->settings, &activations,
      request->preview != NULL && !drafting ? &watcher : NULL, &learning, error);

  if (model == NULL)
    return FALSE;
  begin_with_model (self, model);
  find_doubt (self, excerpt, activations);
  if (excerpt->is_sample)
    return apply_model (self, get_all_frames (self), &applying, error);
  store (self, excerpt, activations);
  return TRUE;
}

static gboolean
convert_and_apply (TierceSeparation *self, const TierceSeparationRequest *request,
                   const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceModel) model = tierce_model_convert (
      request->model, request->marks, tierce_recording_get_rate (request->recording));

  begin_with_model (self, model);
  return apply_model (self, get_all_frames (self), progress, error);
}

TierceSeparation *
tierce_separate (const TierceSeparationRequest *request, const TierceProgress *progress,
                 GError **error)
{
  const TierceMethod method =
      request->model != NULL ? request->model->settings.method : request->settings.method;
  const TierceSeparation *earlier = request->earlier;

  g_return_val_if_fail (
      earlier == NULL || tierce_separation_get_recording (earlier) == request->recording, NULL);
  g_return_val_if_fail (request->model == NULL
                            || tierce_marks_get_n_sources (request->model->sources)
                                   == tierce_marks_get_n_sources (request->marks),
                        NULL);

  if (tierce_recording_get_rms (request->recording) == 0.0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID,
                   _ ("The recording is silent, so there is nothing to separate."));
      return NULL;
    }

  g_autoptr (TierceSpectrogram) spectrogram =
      earlier != NULL && earlier->model->settings.method == method
          ? tierce_spectrogram_ref (earlier->spectrogram)
          : tierce_spectrogram_new (request->recording, &tierce_method_get_class (method)->shape);
  g_autoptr (TierceSeparation) self = tierce_separation_new (spectrogram, request->marks);
  const TierceClip clip = { spectrogram, self->marks };

  if (request->model == NULL ? !learn_and_apply (self, request, progress, error)
                             : !convert_and_apply (self, request, progress, error))
    return NULL;
  /* Places are the recording's and not the model's: another mix may pan its sources otherwise. */
  if (method == TIERCE_METHOD_TWO_STAGE && self->fit.doubtful == 0)
    self->placement = tierce_placement_find (&clip, &self->fit);
  return g_steal_pointer (&self);
}
