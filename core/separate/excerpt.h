/* The frames that a method works on, with their structure: which sources may sound in each. */
#pragma once

#include "core/dsp/spectrogram.h"
#include "core/separate/marks.h"

typedef struct _TierceGuide TierceGuide;

/* A recording and its marks. Clips that are used together have the same sources. */
typedef struct
{
  const TierceSpectrogram *spectrogram;
  const TierceMarks *marks;
} TierceClip;

typedef struct
{
  guint n_sources;
  gsize n_frames; /* May be 0: frames in which nothing is marked are left out. */
  gsize *frames;  /* Each one's place in its clip. */
  TierceSourceSet *structure;
  TierceSourceSet *meant;   /* The structure with its slips mended (slips.h). Fits start from it. */
  TierceMatrix *power;      /* Frames x bands. */
  const TierceBands *bands; /* Borrowed from a clip. */
  guint rate;               /* That clip's. */
  const TierceSpectrogram *spectrogram; /* Borrowed from the only clip; NULL if there are more. */
  gboolean is_sample;                   /* Whether marked frames were left out too. */
  TierceGuide *guide;                   /* See guide.h. It borrows the clips' marks. */
} TierceExcerpt;

/* The marked frames among @frames, as they are marked. */
TierceExcerpt *tierce_excerpt_new (const TierceClip *clip, TierceSpan frames);

/* The marked frames of all @clips, on the bands of the lowest sample rate. If there are more than
 * @max_frames, the commonest combinations of sources are thinned first, so a short solo is kept,
 * and so is paint. */
TierceExcerpt *tierce_excerpt_new_sample (const TierceClip *clips, gsize n_clips, gsize max_frames);
void tierce_excerpt_free (TierceExcerpt *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceExcerpt, tierce_excerpt_free)

/* The power raised to @exponent. */
TierceMatrix *tierce_excerpt_compress (const TierceExcerpt *self, float exponent);

/* Whether the edge of a mark is so near to row @row that the wrong sources may be marked in it. */
gboolean tierce_excerpt_is_near_edge (const TierceExcerpt *self, gsize row);

/* How much row @row should count in learning whose a sound is, up to 1: less the more sources share
 * it, and less near an edge. */
float tierce_excerpt_get_trust (const TierceExcerpt *self, gsize row);

/* @values has a row for each frame. Returns it three times as wide: each row is followed by those
 * of the frames before and after it, or by itself where they were left out. */
TierceMatrix *tierce_excerpt_add_context (const TierceExcerpt *self, const TierceMatrix *values);

/* The middle half of the frame's window, and the sources that are marked anywhere in it. */
TierceSpan tierce_clip_get_middle (const TierceClip *clip, gsize frame);
TierceSourceSet tierce_clip_get_structure (const TierceClip *clip, gsize frame);

/* Zeroes what @structure forbids in @activations, whose columns are divided equally among
 * @n_sources sources, numbered from @first_source. */
void tierce_structure_impose (const TierceSourceSet *structure, guint first_source, guint n_sources,
                              TierceMatrix *activations);

/* Activations of 1 wherever @structure allows them. */
TierceMatrix *tierce_structure_make_flat (const TierceSourceSet *structure, gsize n_frames,
                                          guint n_sources, gsize n_components);
