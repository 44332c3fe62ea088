/* The parts of the synthesised organ. */
#pragma once

#include "core/examples/pipework.h"

/* Adds the pipes of @key to @sound. They speak during @span, and then die away. */
void tierce_pipework_speak (const TiercePipework *self, const TierceStop *stop, int key,
                            TierceSpan span, TierceMatrix *sound);

/* Silence, a frame to a row, in which the room can ring on after @end_frames. */
TierceMatrix *tierce_pipework_new_sound (const TiercePipework *self, gint64 end_frames);

/* The box closes, and the wind shakes, during @span. */
void tierce_pipework_enclose (const TiercePipework *self, TierceSpan span, TierceMatrix *sound);
void tierce_pipework_shake (const TiercePipework *self, TierceSpan span, TierceMatrix *sound);

/* Adds the room and the blower to @sound, and records it. */
TierceRecording *tierce_pipework_record (const TiercePipework *self, TierceMatrix *sound,
                                         GError **error);

/* A number from -1 to 1 that follows from @state, which it advances. A GRand takes longer to seed
 * than a pipe takes to build. */
static inline double
tierce_pipework_stray (guint64 *state)
{
  guint64 bits = *state += 0x9e3779b97f4a7c15;

  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return (double) (gint32) (bits >> 32) / 0x1p31;
}

/* A state of its own for each @part of what @state stands for. */
static inline guint64
tierce_pipework_branch (guint64 state, guint32 part)
{
  return state * 0x100000001b3 + part + 1;
}
