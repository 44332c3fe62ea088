/* Which stops sound when in a recording, and which of their pipes.
 *
 * A registration does not change once it is shared. A correction is made to a copy. */
#pragma once

#include "core/organ/verdict.h"

/* The lists of spans that each stop has. */
typedef enum
{
  TIERCE_SPANS_SOUNDING,
  TIERCE_SPANS_UNSURE,    /* Whether it is held to sound there or not. */
  TIERCE_SPANS_CORRECTED, /* Where the user's word stands. */
  TIERCE_N_SPAN_KINDS,
} TierceSpanKind;

/* A pipe that sounds during one verdict. */
typedef struct
{
  float start_seconds;
  float end_seconds;
  float stop; /* These two are whole numbers. */
  float key;
  float amplitude;
} TierceActivation;

/* The least amplitude at which a key counts as held. */
#define TIERCE_HELD_AMPLITUDE 0.5f

/* Lamps stay lit through a rest of their division that is no longer, or detached notes would make
 * them flicker. */
#define TIERCE_LAMP_REST_SECONDS 0.5

/* What a console shows. */
typedef struct
{
  gboolean sounding[TIERCE_MAX_STOPS];
  gboolean unsure[TIERCE_MAX_STOPS];
  guint8 held[TIERCE_MAX_DIVISIONS][TIERCE_N_KEYS];
} TierceLamps;

typedef struct _TierceRegistration TierceRegistration;

/* In which nothing sounds yet. */
TierceRegistration *tierce_registration_new (const TierceOrgan *organ,
                                             const TierceRecording *recording);
TierceRegistration *tierce_registration_copy (const TierceRegistration *self);
TierceRegistration *tierce_registration_ref (const TierceRegistration *self);
void tierce_registration_unref (TierceRegistration *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceRegistration, tierce_registration_unref)

/* A TierceVerdictFunc. Verdicts come in order of time, and before any copy is made. */
void tierce_registration_add_verdict (const TierceVerdict *verdict, gpointer registration);

/* The user's word on whether @stop sounds in @span. An empty @span splits one in two. */
void tierce_registration_correct (TierceRegistration *self, guint stop, TierceSpan span,
                                  gboolean sounds);

/* Repeats the corrections of @earlier, on the stops of the same name and division. */
void tierce_registration_keep_corrections (TierceRegistration *self,
                                           const TierceRegistration *earlier);

/* Whether the recording has changed since the stops were identified. */
void tierce_registration_outdate (TierceRegistration *self);
gboolean tierce_registration_is_outdated (const TierceRegistration *self);

/* The stops alone, without their pipes. */
const TierceOrgan *tierce_registration_get_organ (const TierceRegistration *self);
guint tierce_registration_get_rate (const TierceRegistration *self);
TierceSpan tierce_registration_get_whole (const TierceRegistration *self);
const TierceSpans *tierce_registration_get_spans (const TierceRegistration *self, guint stop,
                                                  TierceSpanKind kind);

/* Where any stop of @division sounds. */
TierceSpans *tierce_registration_dup_playing (const TierceRegistration *self, guint division);

/* Those that overlap @span, in order of time. */
const TierceActivation *tierce_registration_get_activations (const TierceRegistration *self,
                                                             TierceSpan span, gsize *count);

void tierce_registration_get_lamps (const TierceRegistration *self, gint64 position,
                                    TierceLamps *lamps);

/* In the manner of container.h. Times are kept if @recording has another rate than it had. */
void tierce_registration_write (const TierceRegistration *self, TierceContainer *container,
                                JsonObject *object);
TierceRegistration *tierce_registration_read (TierceContainer *container, JsonObject *object,
                                              const TierceRecording *recording);
