/* The true sources of a comparison and their mix, in the paper's form: one channel at 22,050 Hz,
 * under Hann windows of 2,048 samples that are 512 apart. It does not change. */
#pragma once

#include "core/audio/recording.h"
#include "core/compare/settings.h"
#include "core/dsp/stft.h"

#define TIERCE_COMPARE_RATE 22050
#define TIERCE_MAX_COMPARED 12
#define TIERCE_MAX_COMPARED_MINUTES 10
/* Of all the sources together, so that they and their stems fit in memory. */
#define TIERCE_MAX_COMPARED_TOTAL_MINUTES 60

typedef struct
{
  guint n_sources;
  gsize n_samples;
  TierceMatrix *sources; /* A row for each, and then one for the noise if there is any. */
  TierceMatrix *mix;     /* One row: the sum of them all. */
  TierceStft *stft;
  TierceMatrix *magnitudes; /* Of the mix. */
} TierceMaterial;

/* The files' names without their extensions, made distinct. */
char **tierce_name_sources (const char *const *paths);

/* What had to be done to bring the files together goes to @notes, and what was wrong with them to
 * @warnings. Of @settings, only the noise and its seed count. */
TierceMaterial *tierce_material_load (const char *const *paths,
                                      const TierceCompareSettings *settings, GPtrArray *notes,
                                      GPtrArray *warnings, const TierceProgress *progress,
                                      GError **error);
TierceMaterial *tierce_material_ref (const TierceMaterial *self);
void tierce_material_unref (TierceMaterial *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceMaterial, tierce_material_unref)

/* Transforms frame @index of @sound, which is as long as the sources. */
void tierce_material_analyse (const TierceMaterial *self, TierceStftFrame *frame,
                              const float *sound, gint64 index);

/* The magnitudes of @frames of such a @sound. */
TierceMatrix *tierce_material_measure (const TierceMaterial *self, const float *sound,
                                       TierceSpan frames);

/* Such a @sound as a recording. */
TierceRecording *tierce_material_record (const TierceMaterial *self, const float *sound,
                                         GError **error);

typedef void (*TierceFramesFunc) (TierceSpan frames, gpointer user_data);

/* Calls @func in parallel for blocks that cover all the frames. */
gboolean tierce_material_for_frames (const TierceMaterial *self, TierceFramesFunc func,
                                     gpointer user_data, const TierceProgress *progress,
                                     GError **error);
