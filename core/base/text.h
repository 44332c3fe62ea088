/* Times, names and choices as text. */
#pragma once

#include <glib.h>

/* "1:23.45", or "1:02:03.45" from an hour on, with 0 to 3 decimals. */
char *tierce_format_time (double seconds, guint n_decimals);

/* The nearest note of an instrument that is @tuning_semitones sharp, and the distance in cents from
 * that note at concert pitch, such as "A4 +8". */
char *tierce_format_pitch (double frequency_hz, double tuning_semitones);

/* The name of a MIDI key, such as "A4". */
char *tierce_format_key (int key);

/* The reverse of both, as a key with a fraction. It also takes "f#5" and "Bb3 -12". */
gboolean tierce_parse_note (const char *text, double *key);

/* Such a note, or a frequency such as "440" or "440 Hz". */
gboolean tierce_parse_pitch (const char *text, double *frequency_hz);

/* @text, cut to @max_characters with an ellipsis if it is longer. */
char *tierce_shorten (const char *text, glong max_characters);

/* @text if it is UTF-8, and otherwise what it says in Windows-1252. Where it is mostly UTF-8, only
 * the other bytes are converted. */
char *tierce_text_to_utf8 (const char *text);

/* strcmp() for a GTree. */
int tierce_compare_texts (gconstpointer a, gconstpointer b, gpointer user_data);

/* @text as a name on one line: valid UTF-8, composed, with no control characters or outer spaces.
 */
char *tierce_clean_name (const char *text);

/* A file name made from @name that cannot leave its folder or hide in it. It differs, in more than
 * letter case, from every earlier one made with the same @taken, a set that frees its keys.
 * @extension may be NULL. */
char *tierce_make_file_name (const char *name, const char *extension, GHashTable *taken);

/* The base name of @path without its extension. */
char *tierce_path_get_stem (const char *path);

/* What follows the last dot of @path, in lower case; "" if it has none. */
char *tierce_path_get_extension (const char *path);

/* One value of an enumeration. A list of them is in the enumeration's order and ends with { 0 }. */
typedef struct
{
  const char *name;  /* In files and on the command line. */
  const char *label; /* In the window, once translated. */
} TierceChoice;

/* The index of the choice called @name, or -1. @name may be NULL. */
int tierce_choice_find (const TierceChoice *choices, const char *name);

/* The names, with commas between them. */
char *tierce_choice_list (const TierceChoice *choices);
