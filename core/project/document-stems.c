/* A document's stems: which there are, whether they are up to date, and how they are mixed. */
#include <glib/gi18n.h>
#include <math.h>

#include "core/project/document.h"

G_STATIC_ASSERT (TIERCE_MAX_TRACKS >= TIERCE_MAX_STEMS + 2);

void
tierce_document_set_drums (TierceDocument *self, const TierceDrums *drums)
{
  /* The drums avoid the first colours that sources get, since they are seen together. */
  static const guint colours[TIERCE_N_DRUM_STEMS] = { 3, 7, 3, 4, 5, 0, 2 };

  if (self->drums == NULL || drums == NULL)
    {
      self->balance = 0.0;
      self->in_parts = FALSE;
      for (gsize i = 0; i < TIERCE_N_DRUM_STEMS; i++)
        self->drum_strips[i] = (TierceStrip){ tierce_source_colour_get (colours[i]) };
    }
  g_clear_pointer (&self->drums, tierce_drums_unref);
  self->drums = drums != NULL ? tierce_drums_ref (drums) : NULL;
  if (self->separated == TIERCE_SEPARATED_PITCHED)
    self->separated = TIERCE_SEPARATED_OLD_PITCHED;
}

static gboolean
keeps_a_source (const TierceDocument *self, const TierceSeparation *separation)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (self->marks); i++)
    if (tierce_marks_find (tierce_separation_get_marks (separation),
                           tierce_marks_get (self->marks, i)->id)
        >= 0)
      return TRUE;
  return FALSE;
}

TierceStemSet
tierce_document_get_stems (const TierceDocument *self, const TierceSeparation *separation)
{
  /* Once its sources have all been removed, the pitched stem is whole again. */
  if (self->drums != NULL && separation != NULL && !keeps_a_source (self, separation))
    separation = NULL;
  return (TierceStemSet){ self->recording, separation, self->drums, self->balance, self->in_parts };
}

const TierceStrip *
tierce_document_find_strip (const TierceDocument *self, guint id)
{
  const int drum_stem = tierce_drum_stem_find (id);
  const int source = tierce_marks_find (self->marks, id);

  if (drum_stem >= 0)
    return self->drums != NULL ? &self->drum_strips[drum_stem] : NULL;
  return source >= 0 ? &self->strips[source] : NULL;
}

const char *
tierce_document_find_name (const TierceDocument *self, guint id)
{
  const int drum_stem = tierce_drum_stem_find (id);
  const int source = tierce_marks_find (self->marks, id);

  if (drum_stem >= 0)
    return _ (tierce_drum_stems[drum_stem].label);
  return source >= 0 ? tierce_marks_get (self->marks, (guint) source)->name : NULL;
}

gboolean
tierce_document_is_outdated (const TierceDocument *self)
{
  const TierceSeparation *separation =
      tierce_document_get_stems (self, self->separation).separation;

  return separation != NULL
         && (self->separated != tierce_document_get_separable (self)
             || !tierce_marks_equivalent (self->marks, tierce_separation_get_marks (separation))
             || !tierce_separation_settings_equal (
                 &self->settings,
                 tierce_model_get_settings (tierce_separation_get_model (separation))));
}

gboolean
tierce_document_has_outdated_drums (const TierceDocument *self)
{
  return self->drums != NULL
         && !tierce_drum_settings_equal (&self->drum_settings,
                                         tierce_drums_get_settings (self->drums));
}

static TierceMatrix *
render_stems (gconstpointer stems, TierceSpan span, guint n_channels)
{
  return tierce_stem_set_render (stems, span);
}

static void
free_stems (gpointer stems)
{
  tierce_stem_set_clear (stems);
  g_free (stems);
}

TierceTracks *
tierce_document_make_tracks (const TierceDocument *self, const TierceStemSet *stems)
{
  if (tierce_stem_set_get_count (stems) == 0)
    return tierce_tracks_new (self->recording, 0, NULL, NULL, NULL);

  const TierceStemSet held = tierce_stem_set_hold (stems);

  return tierce_tracks_new (self->recording,
                            tierce_stem_set_get_count (stems) + (stems->separation != NULL),
                            render_stems, g_memdup2 (&held, sizeof held), free_stems);
}

void
tierce_document_get_gains (const TierceDocument *self, const TierceStemSet *stems,
                           float gains[TIERCE_MAX_TRACKS])
{
  const guint n_stems = tierce_stem_set_get_count (stems);
  /* The unmarked sound has no strip. A source that was removed has none either, and is silent. */
  TierceStrip strips[TIERCE_MAX_STEMS + 1] = { 0 };
  gboolean any_solo = FALSE;

  memset (gains, 0, TIERCE_MAX_TRACKS * sizeof (float));
  if (n_stems == 0)
    {
      gains[0] = 1.0f;
      return;
    }
  for (guint stem = 0; stem < n_stems; stem++)
    {
      const TierceStrip *strip =
          tierce_document_find_strip (self, tierce_stem_set_get_id (stems, stem));

      strips[stem] = strip != NULL ? *strip : (TierceStrip){ .muted = TRUE };
      any_solo |= strips[stem].solo;
    }
  for (guint stem = 0; stem < n_stems + (stems->separation != NULL); stem++)
    if (!strips[stem].muted && (strips[stem].solo || !any_solo))
      gains[1 + stem] = (float) pow (10.0, strips[stem].gain_db / 20.0);
}
