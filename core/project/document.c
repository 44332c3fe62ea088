#include "core/project/document.h"

#include "core/audio/decode.h"
#include "core/base/error.h"
#include "core/base/input.h"
#include "core/bells/ring.h"
#include "core/project/file-link.h"

#define DECODING_PART 0.7

TierceDocument *
tierce_document_new (const char *path, GPtrArray *warnings, const TierceProgress *progress,
                     GError **error)
{
  const TierceProgress decoding = tierce_progress_slice (progress, 0.0, DECODING_PART);
  const TierceProgress hashing = tierce_progress_slice (progress, DECODING_PART, 1.0);
  g_autoptr (TierceRecording) recording = tierce_decode (path, warnings, &decoding, error);
  char *hash = recording != NULL ? tierce_hash_file (path, &hashing, error) : NULL;

  if (hash == NULL)
    return NULL;

  TierceDocument *self = g_atomic_rc_box_new0 (TierceDocument);

  self->recording = g_steal_pointer (&recording);
  self->recording_path = tierce_path_resolve (path);
  self->recording_hash = hash;
  self->marks = tierce_marks_new ();
  self->next_id = 1;
  self->study = tierce_study_new (self->recording_path);
  self->settings = tierce_separation_settings_default (TIERCE_METHOD_TWO_STAGE);
  self->drum_settings = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);
  self->exploration = tierce_exploration_default ();
  self->stop_settings = tierce_stop_settings_default ();
  return self;
}

TierceDocument *
tierce_document_copy (const TierceDocument *self)
{
  TierceDocument *copy = g_atomic_rc_box_dup (sizeof *self, (gpointer) self);

  copy->recording = tierce_recording_ref (self->recording);
  copy->recording_path = g_strdup (self->recording_path);
  copy->recording_hash = g_strdup (self->recording_hash);
  copy->marks = tierce_marks_copy (self->marks);
  copy->study = tierce_study_ref (self->study);
  copy->separation = self->separation != NULL ? tierce_separation_ref (self->separation) : NULL;
  copy->drums = self->drums != NULL ? tierce_drums_ref (self->drums) : NULL;
  copy->exploration = tierce_exploration_copy (&self->exploration);
  copy->score = self->score != NULL ? tierce_score_ref (self->score) : NULL;
  copy->registration =
      self->registration != NULL ? tierce_registration_ref (self->registration) : NULL;
  return copy;
}

TierceDocument *
tierce_document_ref (const TierceDocument *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
document_clear (gpointer data)
{
  TierceDocument *self = data;

  tierce_recording_unref (self->recording);
  g_free (self->recording_path);
  g_free (self->recording_hash);
  tierce_marks_free (self->marks);
  tierce_exploration_clear (&self->exploration);
  tierce_study_unref (self->study);
  g_clear_pointer (&self->score, tierce_score_unref);
  g_clear_pointer (&self->registration, tierce_registration_unref);
  g_clear_pointer (&self->separation, tierce_separation_unref);
  g_clear_pointer (&self->drums, tierce_drums_unref);
}

void
tierce_document_unref (TierceDocument *self)
{
  g_atomic_rc_box_release_full (self, document_clear);
}

static TierceColour
find_rarest_colour (const TierceDocument *self)
{
  guint rarest = 0;
  guint least_uses = G_MAXUINT;

  for (guint candidate = 0; candidate < TIERCE_N_SOURCE_COLOURS; candidate++)
    {
      guint n_uses = 0;

      for (guint i = 0; i < tierce_marks_get_n_sources (self->marks); i++)
        n_uses += self->strips[i].colour == tierce_source_colour_get (candidate);
      if (n_uses < least_uses)
        {
          least_uses = n_uses;
          rarest = candidate;
        }
    }
  return tierce_source_colour_get (rarest);
}

int
tierce_document_add_source (TierceDocument *self, const char *name, GError **error)
{
  const guint index = tierce_marks_get_n_sources (self->marks);
  const TierceStrip strip = { .colour = find_rarest_colour (self) };

  if (tierce_marks_add (self->marks, self->next_id, name, error) == NULL)
    return -1;
  self->next_id++;
  self->strips[index] = strip;
  return (int) index;
}

void
tierce_document_remove_source (TierceDocument *self, guint index)
{
  tierce_marks_remove (self->marks, index);
  memmove (self->strips + index, self->strips + index + 1,
           (TIERCE_MAX_SOURCES - index - 1) * sizeof (TierceStrip));
}

gboolean
tierce_document_import_marks (TierceDocument *self, const TierceMarks *marks, GError **error)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      const TierceSource *given = tierce_marks_get (marks, i);
      int index = tierce_marks_find_name (self->marks, given->name);

      if (index < 0 && (index = tierce_document_add_source (self, given->name, error)) < 0)
        return FALSE;
      tierce_source_take_marks (tierce_marks_edit (self->marks, (guint) index), given);
    }
  return TRUE;
}

static TierceMatrix *
render_notes (gconstpointer score, TierceSpan span, guint n_channels)
{
  return tierce_score_ring (score, span, n_channels);
}

TierceTracks *
tierce_document_make_bell_tracks (const TierceDocument *self, gboolean apart)
{
  TierceTracks *tracks =
      tierce_tracks_new (self->recording, 1, render_notes, tierce_score_ref (self->score),
                         (GDestroyNotify) tierce_score_unref);

  tierce_tracks_set_apart (tracks, apart);
  return tracks;
}
