/* What the decoders do not tell: where joined files meet, and whether a file was cut off. */
#pragma once

#include "core/base/input.h"
#include "core/base/progress.h"

typedef enum
{
  TIERCE_FRAMING_OTHER,
  TIERCE_FRAMING_MPEG,        /* The pieces are runs of MP3 frames, without their tags. */
  TIERCE_FRAMING_OGG,         /* The pieces are the links of a chain. */
  TIERCE_FRAMING_UNSIZED_WAV, /* The sound goes on to the file's end, whatever the header says. */
} TierceFramingKind;

typedef struct
{
  TierceFramingKind kind;
  GArray *pieces; /* TierceFileParts in order, each to be decoded as a file. At least one. */
  gboolean is_damaged;
} TierceFraming;

/* Fails only if it is cancelled. @progress is not advanced. */
TierceFraming *tierce_framing_find (TierceFilePart file, const TierceProgress *progress,
                                    GError **error);
void tierce_framing_free (TierceFraming *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceFraming, tierce_framing_free)
