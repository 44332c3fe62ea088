#include "core/base/text.h"

#include <math.h>

#include "core/base/pitch.h"

/* Leaves room, within the usual 255 bytes, for a number and an extension. */
#define MAX_FILE_NAME_BYTES 200

char *
tierce_format_time (double seconds, guint n_decimals)
{
  const long long per_second = llround (pow (10.0, n_decimals));
  const long long ticks = llround (MAX (seconds, 0.0) * (double) per_second);
  const long long whole = ticks / per_second;
  GString *text = g_string_new (NULL);

  if (whole >= 3600)
    g_string_printf (text, "%lld:%02lld:%02lld", whole / 3600, whole / 60 % 60, whole % 60);
  else
    g_string_printf (text, "%lld:%02lld", whole / 60, whole % 60);
  if (n_decimals > 0)
    g_string_append_printf (text, ".%0*lld", (int) n_decimals, ticks % per_second);
  return g_string_free (text, FALSE);
}

char *
tierce_format_key (int key)
{
  static const char *const names[] = { "C",  "C♯", "D",  "E♭", "E",  "F",
                                       "F♯", "G",  "A♭", "A",  "B♭", "B" };

  return g_strdup_printf ("%s%d", names[MAX (key, 0) % 12], MAX (key, 0) / 12 - 1);
}

char *
tierce_format_pitch (double frequency_hz, double tuning_semitones)
{
  const double key = MAX (tierce_hz_to_key (frequency_hz), 0.0);
  const long nearest = lround (MAX (key - tuning_semitones, 0.0));
  g_autofree char *name = tierce_format_key ((int) nearest);

  return g_strdup_printf ("%s %+ld", name, lround (100.0 * (key - (double) nearest)));
}

gboolean
tierce_parse_pitch (const char *text, double *frequency_hz)
{
  static const int semitones[] = { 9, 11, 0, 2, 4, 5, 7 };
  g_autoptr (GRegex) regex = g_regex_new (
      "^(?:([A-G])([#♯]?)([b♭]?) ?(-?[0-9]) ?([+-][0-9]{1,3})?|([0-9]+(?:[.,][0-9]+)?) ?(?:Hz)?)$",
      G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  if (!g_regex_match (regex, text, 0, &match))
    return FALSE;

  g_auto (GStrv) parts = g_match_info_fetch_all (match);

  if (*parts[1] == '\0')
    {
      *frequency_hz = g_ascii_strtod (g_strdelimit (parts[6], ",", '.'), NULL);
      return TRUE;
    }

  const double key = 12.0 * (g_ascii_strtod (parts[4], NULL) + 1.0)
                     + semitones[g_ascii_toupper (*parts[1]) - 'A'] + (*parts[2] != '\0')
                     - (*parts[3] != '\0');
  const double cents = parts[5] != NULL ? g_ascii_strtod (parts[5], NULL) : 0.0;

  *frequency_hz = tierce_key_to_hz (key + cents / 100.0);
  return TRUE;
}

char *
tierce_shorten (const char *text, glong max_characters)
{
  if (g_utf8_strlen (text, -1) <= max_characters)
    return g_strdup (text);

  g_autofree char *start = g_utf8_substring (text, 0, max_characters - 1);

  return g_strconcat (start, "…", NULL);
}

char *
tierce_text_to_utf8 (const char *text)
{
  if (g_utf8_validate (text, -1, NULL))
    return g_strdup (text);

  char *converted = g_convert (text, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);

  /* Five bytes mean nothing there, but all mean something in Latin-1. */
  return converted != NULL ? converted
                           : g_convert (text, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
}

int
tierce_compare_texts (gconstpointer a, gconstpointer b, gpointer user_data)
{
  return strcmp (a, b);
}

char *
tierce_clean_name (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *composed = g_utf8_normalize (valid, -1, G_NORMALIZE_NFC);
  GString *name = g_string_new (NULL);

  for (const char *at = composed; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);
      const gboolean blank = g_unichar_iscntrl (character) || g_unichar_isspace (character);

      g_string_append_unichar (name, blank ? ' ' : character);
    }
  return g_strstrip (g_string_free (name, FALSE));
}

char *
tierce_make_file_name (const char *name, const char *extension, GHashTable *taken)
{
  g_autofree char *stem = g_strdelimit (tierce_clean_name (name), "/\\", '_');

  if (strlen (stem) > MAX_FILE_NAME_BYTES)
    *g_utf8_find_prev_char (stem, stem + MAX_FILE_NAME_BYTES + 1) = '\0';
  for (char *at = stem; *at == '.'; at++)
    *at = '_';

  for (guint number = 1;; number++)
    {
      g_autofree char *numbered = number > 1 ? g_strdup_printf ("%s %u", stem, number)
                                             : g_strdup (*stem != '\0' ? stem : "_");
      g_autofree char *file_name = g_strjoin (".", numbered, extension, NULL);

      if (g_hash_table_add (taken, g_utf8_casefold (file_name, -1)))
        return g_steal_pointer (&file_name);
    }
}

char *
tierce_path_get_extension (const char *path)
{
  const char *dot = strrchr (path, '.');

  return g_ascii_strdown (dot != NULL ? dot + 1 : "", -1);
}

char *
tierce_path_get_stem (const char *path)
{
  char *stem = g_path_get_basename (path);
  char *dot = strrchr (stem, '.');

  /* What is left must not be "", "." or "..". */
  if (dot != NULL && dot > stem + strspn (stem, "."))
    *dot = '\0';
  return stem;
}

int
tierce_choice_find (const TierceChoice *choices, const char *name)
{
  for (int i = 0; choices[i].name != NULL; i++)
    if (g_strcmp0 (choices[i].name, name) == 0)
      return i;
  return -1;
}

char *
tierce_choice_list (const TierceChoice *choices)
{
  GString *list = g_string_new (choices[0].name);

  for (int i = 1; choices[i].name != NULL; i++)
    g_string_append_printf (list, ", %s", choices[i].name);
  return g_string_free (list, FALSE);
}
