/* Generated pieces on the synthesised organ, and the marking of what a listener makes of them. */
#pragma once

#include "core/examples/pipework.h"
#include "core/organ/listener.h"
#include "core/organ/registration.h"

typedef enum
{
  RECITAL_PLAIN,
  RECITAL_SWELL_BOX, /* On the Swell, whose box closes on the way. */
  RECITAL_TREMULANT,
  RECITAL_COUPLED,   /* Swell to Great, and Great to Pedal. */
  RECITAL_FOUR_FOOT, /* One 4-foot stop alone. */
  N_RECITAL_KINDS,
} RecitalKind;

extern const char *const recital_kinds[N_RECITAL_KINDS];

typedef struct
{
  TierceRecording *sound;
  TierceRegistration *truth;
} Recital;

/* The first @n_stops of the specification, taught every @step-th key from @first_key to @last_key.
 */
TierceOrgan *recital_teach (const TiercePipework *pipework, guint n_stops, guint step,
                            int first_key, int last_key);

/* The same organ on another day, with the microphone where it was or somewhere else. */
TiercePipework recital_revisit (TiercePipework pipework, gboolean moves_microphone, guint32 seed);

/* Harmony in one to four parts, through @n_registrations of six seconds each. */
Recital recital_new (const TierceOrgan *organ, const TiercePipework *pipework, RecitalKind kind,
                     guint n_registrations, guint32 seed);
Recital recital_new_for (const TierceOrgan *organ, const TiercePipework *pipework,
                         const TiercePerformance *performance);
void recital_clear (Recital *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Recital, recital_clear)

TierceRegistration *recital_listen (const TierceOrgan *organ, const TierceRecording *sound,
                                    TiercePace pace);

typedef struct
{
  double f1;
  double exact;
  guint lamps[2][2][2]; /* Counts, by whether lit, whether unsure, and whether wrong. */
} StopMarks;

/* Every tenth of a second in which a stop sounds, but for half a second after each change. */
StopMarks recital_mark (const TierceRegistration *truth, const TierceRegistration *found);
