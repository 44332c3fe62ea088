#include "core/separate/stem-set.h"

#include <glib/gi18n.h>

#include "core/base/parallel.h"
#include "core/separate/stems.h"

#define DRUM_BLOCK_FRAMES 65536
#define BLOCKS_AT_ONCE 16

const TierceChoice tierce_drum_stems[] = {
  { "drums", N_ ("Drums") },         { "pitched", N_ ("Pitched") },
  { "kick", N_ ("Kick") },           { "snare", N_ ("Snare") },
  { "cymbals", N_ ("Cymbals") },     { "bass", N_ ("Bass Line") },
  { "other", N_ ("Other Pitched") }, { 0 },
};

int
tierce_drum_stem_find (guint id)
{
  return id - TIERCE_FIRST_DRUM_ID < TIERCE_N_DRUM_STEMS ? (int) (id - TIERCE_FIRST_DRUM_ID) : -1;
}

TierceSpan
tierce_drum_stems_choose (gboolean in_parts, gboolean share)
{
  if (in_parts)
    return (TierceSpan){ TIERCE_STEM_KICK, share ? TIERCE_STEM_BASS : TIERCE_N_DRUM_STEMS };
  return (TierceSpan){ TIERCE_STEM_DRUMS, share ? TIERCE_STEM_PITCHED : TIERCE_STEM_KICK };
}

gboolean
tierce_drum_stem_is_pitched (TierceDrumStem stem)
{
  return stem == TIERCE_STEM_PITCHED || stem >= TIERCE_STEM_BASS;
}

TierceMatrix *
tierce_drum_stem_draw (const TierceDrums *drums, TierceDrumStem stem, TierceSpan span,
                       gsize n_columns, int *first)
{
  *first = 0;

  g_autoptr (TierceMatrix) all = tierce_drum_stem_is_pitched (stem)
                                     ? tierce_drums_draw_notes (drums, span, n_columns, first)
                                     : tierce_drums_draw_activations (drums, span, n_columns);
  const gint64 n_bass_notes = tierce_drums_get_settings (drums)->n_notes;
  TierceSpan rows = { 0, (gint64) all->n_rows };

  if (stem == TIERCE_STEM_BASS)
    rows.end = n_bass_notes;
  else if (stem == TIERCE_STEM_OTHER)
    rows.start = n_bass_notes;
  else if (stem >= TIERCE_STEM_KICK)
    rows = (TierceSpan){ stem - TIERCE_STEM_KICK, stem - TIERCE_STEM_KICK + 1 };
  *first += (int) rows.start;
  return tierce_matrix_cut (all, (gsize) rows.start, 0, (gsize) tierce_span_length (rows),
                            n_columns);
}

TierceStemSet
tierce_stem_set_hold (const TierceStemSet *self)
{
  if (self->mix != NULL)
    tierce_recording_ref (self->mix);
  if (self->separation != NULL)
    tierce_separation_ref (self->separation);
  if (self->drums != NULL)
    tierce_drums_ref (self->drums);
  return *self;
}

void
tierce_stem_set_clear (TierceStemSet *self)
{
  if (self->mix != NULL)
    tierce_recording_unref ((TierceRecording *) self->mix);
  if (self->separation != NULL)
    tierce_separation_unref ((TierceSeparation *) self->separation);
  if (self->drums != NULL)
    tierce_drums_unref ((TierceDrums *) self->drums);
  *self = (TierceStemSet){ 0 };
}

gboolean
tierce_stem_set_equal (const TierceStemSet *a, const TierceStemSet *b)
{
  return a->separation == b->separation && a->drums == b->drums && a->balance == b->balance
         && a->in_parts == b->in_parts;
}

TierceSpan
tierce_stem_set_get_drum_stems (const TierceStemSet *self)
{
  return self->drums != NULL ? tierce_drum_stems_choose (self->in_parts, self->separation != NULL)
                             : (TierceSpan){ 0 };
}

static guint
count_drum_stems (const TierceStemSet *self)
{
  return (guint) tierce_span_length (tierce_stem_set_get_drum_stems (self));
}

guint
tierce_stem_set_get_count (const TierceStemSet *self)
{
  return count_drum_stems (self)
         + (self->separation != NULL
                ? tierce_marks_get_n_sources (tierce_separation_get_marks (self->separation))
                : 0);
}

guint
tierce_stem_set_get_id (const TierceStemSet *self, guint index)
{
  if (index < count_drum_stems (self))
    return TIERCE_FIRST_DRUM_ID + (guint) tierce_stem_set_get_drum_stems (self).start + index;
  return tierce_marks_get (tierce_separation_get_marks (self->separation),
                           index - count_drum_stems (self))
      ->id;
}

int
tierce_stem_set_find (const TierceStemSet *self, guint id)
{
  for (guint i = 0; i < tierce_stem_set_get_count (self); i++)
    if (tierce_stem_set_get_id (self, i) == id)
      return (int) i;
  return -1;
}

gint64
tierce_stem_set_get_block_frames (const TierceStemSet *self)
{
  return self->separation != NULL ? tierce_stems_get_block_frames (self->separation)
                                  : DRUM_BLOCK_FRAMES;
}

TierceMatrix *
tierce_stem_set_render_unshared (const TierceStemSet *self, TierceSpan span)
{
  const gsize n_channels = tierce_recording_get_n_channels (self->mix);
  const TierceSpan inside = tierce_span_intersect (span, tierce_recording_get_span (self->mix));
  TierceMatrix *sounds = tierce_matrix_new (count_drum_stems (self) + (self->separation != NULL),
                                            (gsize) tierce_span_length (span) * n_channels);

  if (tierce_span_length (inside) == 0)
    return sounds;

  g_autoptr (TierceMatrix) stems =
      tierce_drums_render (self->drums, inside, self->balance, self->in_parts);

  /* Where sources share the pitched sound, its parts go back into one row. */
  for (gsize row = 0; row < stems->n_rows; row++)
    {
      const float *stem = tierce_matrix_row (stems, row);
      float *sum = tierce_matrix_row (sounds, MIN (row, sounds->n_rows - 1))
                   + (gsize) (inside.start - span.start) * n_channels;

      for (gsize i = 0; i < stems->n_columns; i++)
        sum[i] += stem[i];
    }
  return sounds;
}

TierceMatrix *
tierce_stem_set_render (const TierceStemSet *self, TierceSpan span)
{
  if (self->separation == NULL)
    return tierce_drums_render (self->drums, span, self->balance, self->in_parts);

  const TierceSpan context = tierce_stems_get_context (self->separation, span);

  if (self->drums == NULL)
    {
      g_autofree float *mix = tierce_recording_dup (self->mix, context);

      return tierce_stems_share (self->separation, span, mix);
    }

  const gsize n_drums = count_drum_stems (self);
  const gsize offset =
      (gsize) (span.start - context.start) * tierce_recording_get_n_channels (self->mix);
  g_autoptr (TierceMatrix) sounds = tierce_stem_set_render_unshared (self, context);
  g_autoptr (TierceMatrix) sources =
      tierce_stems_share (self->separation, span, tierce_matrix_row (sounds, n_drums));
  g_autoptr (TierceMatrix) drums =
      tierce_matrix_cut (sounds, 0, offset, n_drums, sources->n_columns);
  TierceMatrix *stems = tierce_matrix_new (n_drums + sources->n_rows, sources->n_columns);

  tierce_matrix_paste (stems, 0, 0, drums);
  tierce_matrix_paste (stems, n_drums, 0, sources);
  return stems;
}

typedef struct
{
  const TierceDrums *drums;
  TierceSpan rest;
  TierceMatrix *blocks[BLOCKS_AT_ONCE];
} Dubbing;

static void
render_block (gsize index, gpointer user_data)
{
  Dubbing *self = user_data;
  const gint64 start = self->rest.start + (gint64) index * DRUM_BLOCK_FRAMES;

  self->blocks[index] = tierce_drums_render (
      self->drums, (TierceSpan){ start, MIN (start + DRUM_BLOCK_FRAMES, self->rest.end) }, 0.0,
      FALSE);
}

TierceRecording *
tierce_record_pitched_stem (const TierceDrums *drums, const TierceProgress *progress,
                            GError **error)
{
  const TierceRecording *mix = tierce_drums_get_recording (drums);
  const guint n_channels = tierce_recording_get_n_channels (mix);
  g_autoptr (TierceRecording) pitched =
      tierce_recording_new (tierce_recording_get_rate (mix), n_channels);
  Dubbing dubbing = { drums, tierce_recording_get_span (mix) };
  gboolean going = TRUE;

  while (going && tierce_span_length (dubbing.rest) > 0)
    {
      const gsize n_blocks =
          MIN (tierce_divide_up ((gsize) tierce_span_length (dubbing.rest), DRUM_BLOCK_FRAMES),
               BLOCKS_AT_ONCE);

      tierce_parallel_for (n_blocks, render_block, &dubbing);
      for (gsize i = 0; i < n_blocks; i++)
        {
          g_autoptr (TierceMatrix) block = dubbing.blocks[i];

          going =
              going
              && tierce_recording_append (pitched, tierce_matrix_row (block, TIERCE_STEM_PITCHED),
                                          block->n_columns / n_channels, error);
        }
      dubbing.rest.start = tierce_recording_get_n_frames (pitched);
      going = going
              && tierce_progress_step (
                  progress, (double) dubbing.rest.start / (double) dubbing.rest.end, error);
    }
  return going ? g_steal_pointer (&pitched) : NULL;
}
