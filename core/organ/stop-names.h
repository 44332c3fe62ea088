/* What can be told from the way that organists write stops. */
#pragma once

#include "core/organ/organ.h"

/* From "8", "8'", "2 2/3", "2⅔′" or "2,667". A count of ranks such as "IV", or nothing, is 0. */
gboolean tierce_parse_feet (const char *text, double *feet);

/* Such as "8′" or "2⅔′"; "" for 0. */
char *tierce_format_feet (double feet);

/* From a MIDI number, or a note's name such as "C2" or "f#5". */
gboolean tierce_parse_key (const char *text, int *key);

/* @name without the feet or the ranks that end it. @size, which may be NULL, gets those as they are
 * engraved, such as "8′" or "IV", or "". @feet, likewise, gets their value, or 0. */
char *tierce_split_stop_name (const char *name, char **size, double *feet);

/* By the usual names of stops in English, German, French, Dutch, Italian and Spanish. */
TierceFamily tierce_guess_family (const char *name, double feet);
