#include "core/separate/excerpt.h"

#include "core/factor/kernels/kernels.h"
#include "core/separate/guide.h"
#include "core/separate/paint.h"
#include "core/separate/slips.h"

/* About 0.4 s of the default method's frames. */
#define EDGE_FRAMES 9
#define EDGE_TRUST 0.4f
/* More than 1, so that a lightly thinned sample still has neighbours. */
#define CONTEXT_FRAMES 2

typedef struct
{
  gsize clip;
  gsize frame;
  TierceSourceSet sources;
  TierceSourceSet meant;
  guint64 group; /* The marked sources, and above them the ones that are painted. */
} Pick;

/* The frames that share one set of sources, and of painted ones. */
typedef struct
{
  gsize size;
  gsize quota;
  gsize n_seen;
} Group;

TierceSpan
tierce_clip_get_middle (const TierceClip *clip, gsize frame)
{
  const TierceSpan window =
      tierce_stft_get_samples (tierce_spectrogram_get_stft (clip->spectrogram),
                               (TierceSpan){ (gint64) frame, (gint64) frame + 1 });
  const gint64 quarter = tierce_span_length (window) / 4;
  const gint64 n_samples =
      tierce_recording_get_n_frames (tierce_spectrogram_get_recording (clip->spectrogram));

  /* The outermost frames have their middle outside the recording, and follow its edge. */
  return (TierceSpan){ MIN (window.start + quarter, n_samples - 1), MAX (window.end - quarter, 1) };
}

TierceSourceSet
tierce_clip_get_structure (const TierceClip *clip, gsize frame)
{
  return tierce_marks_get_playing (clip->marks, tierce_clip_get_middle (clip, frame));
}

static void
pick_marked (GArray *picks, const TierceClip *clips, gsize clip, TierceSpan frames, gboolean mend)
{
  const gsize n_frames = (gsize) tierce_span_length (frames);
  g_autofree TierceSourceSet *structure = g_new (TierceSourceSet, n_frames);
  g_autofree TierceSourceSet *meant = g_new (TierceSourceSet, n_frames);

  for (gsize i = 0; i < n_frames; i++)
    meant[i] = structure[i] = tierce_clip_get_structure (&clips[clip], (gsize) frames.start + i);
  if (mend)
    tierce_slips_mend (meant, n_frames);
  for (gsize i = 0; i < n_frames; i++)
    {
      const gsize frame = (gsize) frames.start + i;
      const guint64 painted = tierce_marks_get_painted (
          clips[clip].marks, tierce_clip_get_middle (&clips[clip], frame));
      const Pick pick = { clip, frame, structure[i], meant[i],
                          painted << TIERCE_MAX_SOURCES | structure[i] };

      if (pick.sources != 0)
        g_array_append_val (picks, pick);
    }
}

static int
compare_sizes (gconstpointer a, gconstpointer b)
{
  const gsize first = (*(Group *const *) a)->size;
  const gsize second = (*(Group *const *) b)->size;

  return (first > second) - (first < second);
}

static void
thin (GArray *picks, gsize max_frames)
{
  g_autoptr (GHashTable) group_of_sources = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autoptr (GPtrArray) groups = g_ptr_array_new_with_free_func (g_free);
  g_autofree Group **group_of_pick = g_new (Group *, picks->len);
  Pick *all = (Pick *) picks->data;
  guint n_kept = 0;

  for (guint i = 0; i < picks->len; i++)
    {
      Group *group = g_hash_table_lookup (group_of_sources, &all[i].group);

      if (group == NULL)
        {
          group = g_new0 (Group, 1);
          g_ptr_array_add (groups, group);
          g_hash_table_insert (group_of_sources, &all[i].group, group);
        }
      group->size++;
      group_of_pick[i] = group;
    }

  /* Equal quotas, with what a small group leaves going to the larger ones. */
  g_ptr_array_sort (groups, compare_sizes);
  for (guint i = 0; i < groups->len; i++)
    {
      Group *group = groups->pdata[i];

      group->quota = MIN (group->size, max_frames / (groups->len - i));
      max_frames -= group->quota;
    }
  for (guint i = 0; i < picks->len; i++)
    {
      Group *group = group_of_pick[i];

      if (group->n_seen++ * group->quota % group->size < group->quota)
        all[n_kept++] = all[i];
    }
  g_array_set_size (picks, n_kept);
}

static guint
get_rate (const TierceClip *clip)
{
  return tierce_recording_get_rate (tierce_spectrogram_get_recording (clip->spectrogram));
}

static TierceExcerpt *
gather (const TierceClip *clips, gsize n_clips, const GArray *picks)
{
  const Pick *all = (const Pick *) picks->data;
  const TierceClip *narrowest = clips;
  g_autofree const TierceClip **clip_of_frame = g_new (const TierceClip *, picks->len);
  TierceExcerpt *self = g_new0 (TierceExcerpt, 1);

  for (gsize clip = 1; clip < n_clips; clip++)
    if (get_rate (&clips[clip]) < get_rate (narrowest))
      narrowest = &clips[clip];

  self->n_sources = tierce_marks_get_n_sources (clips->marks);
  self->n_frames = picks->len;
  self->frames = g_new (gsize, picks->len);
  self->structure = g_new (TierceSourceSet, picks->len);
  self->meant = g_new (TierceSourceSet, picks->len);
  self->spectrogram = n_clips == 1 ? clips->spectrogram : NULL;
  self->bands = tierce_spectrogram_get_bands (narrowest->spectrogram);
  self->rate = get_rate (narrowest);
  self->power = tierce_matrix_new (picks->len, tierce_bands_get_count (self->bands));

  for (gsize first = 0, end = 0; first < picks->len; first = end)
    {
      const TierceSpectrogram *spectrogram = clips[all[first].clip].spectrogram;

      for (; end < picks->len && all[end].clip == all[first].clip; end++)
        {
          self->frames[end] = all[end].frame;
          self->structure[end] = all[end].sources;
          self->meant[end] = all[end].meant;
          clip_of_frame[end] = &clips[all[end].clip];
        }

      g_autoptr (TierceMatrix) power =
          tierce_spectrogram_compute (spectrogram, self->frames + first, end - first);
      g_autoptr (TierceMatrix) converted =
          tierce_bands_convert (power, tierce_spectrogram_get_bands (spectrogram), self->bands);

      tierce_matrix_paste (self->power, first, 0, converted);
    }
  self->guide = tierce_guide_new (self, clip_of_frame);
  return self;
}

TierceExcerpt *
tierce_excerpt_new (const TierceClip *clip, TierceSpan frames)
{
  g_autoptr (GArray) picks = g_array_new (FALSE, FALSE, sizeof (Pick));

  pick_marked (picks, clip, 0, frames, FALSE);
  return gather (clip, 1, picks);
}

TierceExcerpt *
tierce_excerpt_new_sample (const TierceClip *clips, gsize n_clips, gsize max_frames)
{
  g_autoptr (GArray) picks = g_array_new (FALSE, FALSE, sizeof (Pick));

  for (gsize clip = 0; clip < n_clips; clip++)
    pick_marked (
        picks, clips, clip,
        (TierceSpan){ 0, (gint64) tierce_spectrogram_get_n_frames (clips[clip].spectrogram) },
        TRUE);

  const gboolean too_many = picks->len > max_frames;

  if (too_many)
    thin (picks, max_frames);

  TierceExcerpt *self = gather (clips, n_clips, picks);

  self->is_sample = too_many;
  return self;
}

void
tierce_excerpt_free (TierceExcerpt *self)
{
  tierce_matrix_unref (self->power);
  g_clear_pointer (&self->guide, tierce_guide_free);
  g_free (self->frames);
  g_free (self->structure);
  g_free (self->meant);
  g_free (self);
}

TierceMatrix *
tierce_excerpt_compress (const TierceExcerpt *self, float exponent)
{
  TierceMatrix *compressed = tierce_matrix_copy (self->power);

  tierce_kernels_get ()->raise (compressed->values, tierce_matrix_get_size (compressed), exponent);
  return compressed;
}

/* Whether row @other exists, and lies within @reach frames of row @row in the recording. */
static gboolean
is_near (const TierceExcerpt *self, gsize row, gsize other, gint64 reach)
{
  return other < self->n_frames
         && ABS ((gint64) self->frames[other] - (gint64) self->frames[row]) <= reach;
}

gboolean
tierce_excerpt_is_near_edge (const TierceExcerpt *self, gsize row)
{
  for (gsize other = row - MIN (row, EDGE_FRAMES); other <= row + EDGE_FRAMES; other++)
    if (is_near (self, row, other, EDGE_FRAMES) && self->meant[other] != self->meant[row])
      return TRUE;
  return FALSE;
}

float
tierce_excerpt_get_trust (const TierceExcerpt *self, gsize row)
{
  const guint n_playing = tierce_source_set_count (self->meant[row]);
  const float trust = tierce_excerpt_is_near_edge (self, row) ? EDGE_TRUST : 1.0f;

  return trust / (float) MAX (n_playing * n_playing, 1);
}

TierceMatrix *
tierce_excerpt_add_context (const TierceExcerpt *self, const TierceMatrix *values)
{
  const gsize width = values->n_columns;
  TierceMatrix *wide = tierce_matrix_new (self->n_frames, 3 * width);

  for (gsize row = 0; row < self->n_frames; row++)
    {
      const gsize others[] = { row, MAX (row, 1) - 1, row + 1 };

      for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
        memcpy (tierce_matrix_row (wide, row) + i * width,
                tierce_matrix_row (
                    values, is_near (self, row, others[i], CONTEXT_FRAMES) ? others[i] : row),
                width * sizeof (float));
    }
  return wide;
}

void
tierce_structure_impose (const TierceSourceSet *structure, guint first_source, guint n_sources,
                         TierceMatrix *activations)
{
  const gsize width = activations->n_columns / n_sources;

  for (gsize frame = 0; frame < activations->n_rows; frame++)
    for (guint i = 0; i < n_sources; i++)
      if (!tierce_source_set_has (structure[frame], first_source + i))
        memset (tierce_matrix_row (activations, frame) + i * width, 0, width * sizeof (float));
}

TierceMatrix *
tierce_structure_make_flat (const TierceSourceSet *structure, gsize n_frames, guint n_sources,
                            gsize n_components)
{
  TierceMatrix *activations = tierce_matrix_new (n_frames, n_components);

  for (gsize i = 0; i < n_frames * n_components; i++)
    activations->values[i] = 1.0f;
  tierce_structure_impose (structure, 0, n_sources, activations);
  return activations;
}
