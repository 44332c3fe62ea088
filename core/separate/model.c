#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/separate/combs.h"
#include "core/separate/marks-file.h"
#include "core/separate/model-private.h"

static const TierceFormat model_format = { "tierce-model", 1, N_ ("This is not a Tierce model.") };

const TierceMethodClass *
tierce_method_get_class (TierceMethod method)
{
  return method == TIERCE_METHOD_PAPER ? &tierce_paper_method : &tierce_two_stage_method;
}

TierceModel *
tierce_model_new (const TierceSeparationSettings *settings, const TierceMarks *marks, guint rate)
{
  TierceModel *self = g_atomic_rc_box_new0 (TierceModel);

  self->settings = *settings;
  self->sources = tierce_marks_new ();
  self->rate = rate;
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    tierce_marks_add (self->sources, tierce_marks_get (marks, i)->id,
                      tierce_marks_get (marks, i)->name, NULL);
  return self;
}

TierceModel *
tierce_model_ref (const TierceModel *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
model_clear (gpointer data)
{
  TierceModel *self = data;

  tierce_marks_free (self->sources);
  g_clear_pointer (&self->bases, tierce_matrix_unref);
  g_clear_pointer (&self->combs, tierce_matrix_unref);
  g_clear_pointer (&self->claims, tierce_matrix_unref);
}

void
tierce_model_unref (TierceModel *self)
{
  g_atomic_rc_box_release_full (self, model_clear);
}

const TierceSeparationSettings *
tierce_model_get_settings (const TierceModel *self)
{
  return &self->settings;
}

guint
tierce_model_get_n_layers (const TierceModel *self)
{
  return tierce_method_get_class (self->settings.method)->has_layers ? self->settings.n_starts : 1;
}

static TierceBands *
make_bands (const TierceModel *self)
{
  return tierce_spectrogram_shape_make_bands (
      &tierce_method_get_class (self->settings.method)->shape, self->rate);
}

TierceModel *
tierce_model_learn_excerpt (const TierceExcerpt *excerpt, const TierceMarks *marks,
                            const TierceSeparationSettings *settings, TierceMatrix **activations,
                            const TierceFitWatcher *watcher, const TierceProgress *progress,
                            GError **error)
{
  if (tierce_matrix_get_mean (excerpt->power) == 0.0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID, "%s",
                   excerpt->n_frames == 0 ? _ ("Nothing is marked. Mark where each source plays.")
                                          : _ ("The recording is silent wherever it is marked, so "
                                               "there is nothing to separate."));
      return NULL;
    }

  g_autoptr (TierceModel) self = tierce_model_new (settings, marks, excerpt->rate);

  *activations =
      tierce_method_get_class (settings->method)->learn (self, excerpt, watcher, progress, error);
  return *activations != NULL ? g_steal_pointer (&self) : NULL;
}

TierceModel *
tierce_model_learn (const TierceRecording *const *recordings, const TierceMarks *const *marks,
                    gsize n_clips, const TierceSeparationSettings *settings,
                    const TierceProgress *progress, GError **error)
{
  g_return_val_if_fail (n_clips > 0, NULL);

  g_autoptr (GPtrArray) spectrograms =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_spectrogram_unref);
  g_autofree TierceClip *clips = g_new (TierceClip, n_clips);
  g_autoptr (TierceMatrix) activations = NULL;

  for (gsize i = 0; i < n_clips; i++)
    {
      g_return_val_if_fail (tierce_marks_have_same_sources (marks[i], marks[0]), NULL);
      g_ptr_array_add (spectrograms,
                       tierce_spectrogram_new (recordings[i],
                                               &tierce_method_get_class (settings->method)->shape));
      clips[i] = (TierceClip){ spectrograms->pdata[i], marks[i] };
    }

  g_autoptr (TierceExcerpt) excerpt =
      tierce_excerpt_new_sample (clips, n_clips, TIERCE_MAX_LEARNING_FRAMES);

  return tierce_model_learn_excerpt (excerpt, marks[0], settings, &activations, NULL, progress,
                                     error);
}

TierceModel *
tierce_model_convert (const TierceModel *self, const TierceMarks *sources, guint rate)
{
  TierceModel *converted = tierce_model_new (&self->settings, sources, rate);
  g_autoptr (TierceBands) from = make_bands (self);
  g_autoptr (TierceBands) to = make_bands (converted);

  converted->bases = tierce_bands_convert (self->bases, from, to);
  if (self->combs != NULL)
    {
      converted->combs = tierce_bands_convert (self->combs, from, to);
      converted->claims = tierce_matrix_ref (self->claims);
    }
  return converted;
}

TierceModel *
tierce_model_rename (const TierceModel *self, const TierceMarks *names)
{
  TierceModel *renamed = tierce_model_convert (self, self->sources, self->rate);

  tierce_marks_take_names (renamed->sources, names);
  return renamed;
}

TierceMarks *
tierce_model_make_marks (const TierceModel *self, const TierceMarks *given, TierceSpan whole,
                         GError **error)
{
  g_autoptr (TierceMarks) marks = tierce_marks_copy (self->sources);
  gboolean has_marks = FALSE;

  for (guint i = 0; given != NULL && i < tierce_marks_get_n_sources (given); i++)
    has_marks |= tierce_spans_get_count (tierce_marks_get (given, i)->spans) > 0;
  for (guint i = 0; !has_marks && i < tierce_marks_get_n_sources (marks); i++)
    tierce_spans_add (tierce_marks_edit (marks, i)->spans, whole);
  for (guint i = 0; given != NULL && i < tierce_marks_get_n_sources (given); i++)
    {
      const TierceSource *source = tierce_marks_get (given, i);
      const int index = tierce_marks_find_name (marks, source->name);

      if (index >= 0)
        {
          TierceSource *own = tierce_marks_edit (marks, (guint) index);

          if (has_marks)
            tierce_source_take_marks (own, source);
          tierce_region_set (&own->paint, source->paint);
          own->hints = source->hints;
        }
      else if (tierce_spans_get_count (source->spans) > 0
               || tierce_region_get_count (source->paint) > 0)
        {
          g_autofree char *known = tierce_marks_list_names (marks);

          tierce_fail (error, TIERCE_ERROR_INVALID,
                       _ ("The model has no source called “%s”. It knows: %s."), source->name,
                       known);
          return NULL;
        }
    }
  return g_steal_pointer (&marks);
}

void
tierce_model_write (const TierceModel *self, TierceContainer *container, JsonObject *object)
{
  tierce_separation_settings_write (&self->settings, object);
  json_object_set_int_member (object, "rate", self->rate);
  tierce_marks_write (self->sources, tierce_json_add_array (object, "sources"));
  tierce_container_add_matrix (container, "bases", self->bases);
  if (self->combs != NULL)
    {
      tierce_container_add_matrix (container, "combs", self->combs);
      tierce_container_add_matrix (container, "claims", self->claims);
    }
}

TierceModel *
tierce_model_read (TierceContainer *container, JsonObject *object)
{
  const TierceSeparationSettings settings = tierce_separation_settings_read (container, object);
  const guint rate = (guint) tierce_container_read_int (container, object, "rate", TIERCE_MIN_RATE,
                                                        TIERCE_MAX_RATE);
  g_autoptr (TierceMarks) sources = tierce_marks_read (container, object);
  g_autoptr (TierceModel) self = tierce_model_new (&settings, sources, rate);
  g_autoptr (TierceBands) bands = make_bands (self);
  const gsize n_sources = tierce_marks_get_n_sources (sources);
  const gsize n_bands = tierce_bands_get_count (bands);

  self->bases = tierce_container_read_matrix (
      container, "bases", tierce_model_get_n_layers (self) * n_sources * settings.rank, n_bands);
  if (settings.method == TIERCE_METHOD_TWO_STAGE)
    {
      self->combs =
          tierce_container_read_matrix (container, "combs", n_sources * TIERCE_COMB_RANK, n_bands);
      self->claims =
          tierce_container_read_matrix (container, "claims", 1, n_sources * TIERCE_COMB_RANK);
    }
  return tierce_container_check (container, NULL) ? g_steal_pointer (&self) : NULL;
}

GBytes *
tierce_model_encode (const TierceModel *self, const TierceMarks *names)
{
  g_autoptr (TierceContainer) container = tierce_container_new (&model_format);
  g_autoptr (TierceModel) named = tierce_model_rename (self, names);

  tierce_model_write (named, container, tierce_container_get_manifest (container));
  return tierce_container_encode (container);
}

TierceModel *
tierce_model_load (const char *path, GError **error)
{
  g_autoptr (TierceContainer) container = tierce_container_load (path, &model_format, error);

  if (container == NULL)
    return NULL;

  TierceModel *self = tierce_model_read (container, tierce_container_get_manifest (container));

  if (self == NULL)
    tierce_container_check (container, error);
  return self;
}
