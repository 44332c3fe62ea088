/* What the user knows about a source besides when it plays. */
#pragma once

#include "core/base/text.h"

#define TIERCE_LOWEST_HINT_KEY 12   /* C0 */
#define TIERCE_HIGHEST_HINT_KEY 120 /* C9 */

typedef enum
{
  TIERCE_SOURCE_ANY,
  TIERCE_SOURCE_PITCHED,
  TIERCE_SOURCE_PERCUSSIVE,
} TierceSourceKind;

/* The labels are untranslated. */
extern const TierceChoice tierce_source_kinds[];

/* All zeros say nothing. */
typedef struct
{
  TierceSourceKind kind;
  int lowest_key; /* Of the notes that it plays, in MIDI's numbering; 0 leaves that end open. */
  int highest_key;
} TierceHints;

static inline gboolean
tierce_hints_equal (TierceHints a, TierceHints b)
{
  return a.kind == b.kind && a.lowest_key == b.lowest_key && a.highest_key == b.highest_key;
}

static inline gboolean
tierce_hints_say_anything (TierceHints hints)
{
  return !tierce_hints_equal (hints, (TierceHints){ 0 });
}

/* Sets the keys of @self from a range such as "E2..G5", "80 Hz..1200 Hz", "C4.." or "..C4". */
gboolean tierce_hints_parse_range (TierceHints *self, const char *text, GError **error);
