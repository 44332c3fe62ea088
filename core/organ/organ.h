/* An organ: its stops, and what Tierce has heard of each.
 *
 * An organ does not change once it is shared. A change is made to a copy, which shares the pipes.
 */
#pragma once

#include "core/organ/pipes.h"

#define TIERCE_MAX_STOPS 200
#define TIERCE_MAX_DIVISIONS 8
#define TIERCE_MAX_FEET 64.0

typedef enum
{
  TIERCE_FAMILY_PRINCIPAL,
  TIERCE_FAMILY_FLUTE,
  TIERCE_FAMILY_STRING,
  TIERCE_FAMILY_REED,
  TIERCE_FAMILY_MIXTURE,
} TierceFamily;

extern const TierceChoice tierce_families[];

typedef struct
{
  const char *name;     /* As on its knob, such as "Principal 8". */
  const char *division; /* Stops of one division sound from the same keys. */
  double feet; /* 8 sounds as written; 0 is a stop of several ranks, or an unknown pitch. */
  TierceFamily family;
  int first_key; /* The compass, in MIDI's numbering. */
  int last_key;
  const TiercePipes *pipes; /* NULL until the stop has been taught. */
} TierceStop;

typedef struct _TierceOrgan TierceOrgan;

TierceOrgan *tierce_organ_new (const char *name);
TierceOrgan *tierce_organ_copy (const TierceOrgan *self);
TierceOrgan *tierce_organ_ref (const TierceOrgan *self);
void tierce_organ_unref (TierceOrgan *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceOrgan, tierce_organ_unref)

const char *tierce_organ_get_name (const TierceOrgan *self);
void tierce_organ_set_name (TierceOrgan *self, const char *name);

guint tierce_organ_get_n_stops (const TierceOrgan *self);
const TierceStop *tierce_organ_get_stop (const TierceOrgan *self, guint index);
guint tierce_organ_count_taught (const TierceOrgan *self);

/* Fails if no stop has been taught. */
gboolean tierce_organ_check_taught (const TierceOrgan *self, GError **error);

/* The stop's name, with its division in brackets if another stop has the same name. */
char *tierce_organ_dup_label (const TierceOrgan *self, guint index);

/* The index of the stop whose label a user has typed; or -1, and the error lists the labels. */
int tierce_organ_find_label (const TierceOrgan *self, const char *label, GError **error);

/* Puts a copy of @stop at @index, or after the last if @index is their number. Fails, and changes
 * nothing, if the stop is beyond a limit or its division has one of that name. */
gboolean tierce_organ_set_stop (TierceOrgan *self, guint index, const TierceStop *stop,
                                GError **error);
void tierce_organ_remove_stop (TierceOrgan *self, guint index);

/* The index of the stop with the name and division of @stop, in any letter case; or -1. */
int tierce_organ_find_stop (const TierceOrgan *self, const TierceStop *stop);

/* Adds the stops of @other. One that is there is replaced, but keeps its pipes if the new one has
 * none. A failure leaves the work half done. */
gboolean tierce_organ_merge (TierceOrgan *self, const TierceOrgan *other, GError **error);

/* @pipes may be NULL, to forget them. */
void tierce_organ_set_pipes (TierceOrgan *self, guint index, const TiercePipes *pipes);

/* Divisions are numbered in the order of their first stops. */
guint tierce_organ_get_n_divisions (const TierceOrgan *self);
const char *tierce_organ_get_division_name (const TierceOrgan *self, guint division);
guint tierce_organ_get_division_of (const TierceOrgan *self, guint index);

/* Whether the division is played with the feet, by its name or else by its compass. */
gboolean tierce_organ_is_pedal (const TierceOrgan *self, guint division);
