/* Sounds the pipes of a sample set as GrandOrgue would, while a key is held. */
#pragma once

#include "core/organ/sample-files.h"
#include "core/organ/sample-plan.h"

#define TIERCE_SAMPLER_RATE 32000
#define TIERCE_SAMPLER_FRAMES 44800

typedef struct _TierceSampler TierceSampler;

/* @files must outlive it. */
TierceSampler *tierce_sampler_new (TierceSampleFiles *files);
void tierce_sampler_free (TierceSampler *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSampler, tierce_sampler_free)

/* Adds @pipe to the first @n_frames of @sound, and lowers @n_frames if its sample has no loop and
 * is released sooner. @progress can cancel, and is not advanced. */
gboolean tierce_sampler_add (TierceSampler *self, const TierceSampledPipe *pipe, float *sound,
                             gsize *n_frames, const TierceProgress *progress, GError **error);
