#include "core/base/text.h"

#include <math.h>

#include "core/base/pitch.h"

/* Leaves room, within the usual 255 bytes, for a number and an extension. */
#define MAX_FILE_NAME_BYTES 200
#define MAX_CENTS 1000.0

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

static gboolean
skip (const char **text, const char *prefix)
{
  const gboolean is_there = g_ascii_strncasecmp (*text, prefix, strlen (prefix)) == 0;

  *text += is_there ? strlen (prefix) : 0;
  return is_there;
}

/* Digits with an optional decimal point or comma, and nothing else that strtod() would take. */
static gboolean
read_decimal (const char **text, double *value)
{
  const gsize length = strspn (*text, "0123456789.,");
  g_autofree char *digits = g_strdelimit (g_strndup (*text, length), ",", '.');
  char *end = NULL;

  *value = g_ascii_strtod (digits, &end);
  *text += length;
  return g_ascii_isdigit (*digits) && *end == '\0' && isfinite (*value);
}

gboolean
tierce_parse_note (const char *text, double *key)
{
  static const int semitones[] = { 9, 11, 0, 2, 4, 5, 7 };
  const char letter = g_ascii_toupper (*text++);
  double cents = 0.0;

  if (letter < 'A' || letter > 'G')
    return FALSE;

  int semitone = semitones[letter - 'A'];

  while (skip (&text, "#") || skip (&text, "♯"))
    semitone++;
  while (skip (&text, "b") || skip (&text, "♭"))
    semitone--;
  skip (&text, " ");

  const int octave_sign = skip (&text, "-") ? -1 : 1;

  if (!g_ascii_isdigit (*text))
    return FALSE;
  semitone += 12 * (octave_sign * g_ascii_digit_value (*text++) + 1);
  text += strspn (text, " ");

  const gboolean is_flat = skip (&text, "-") || skip (&text, "−");

  if ((is_flat || skip (&text, "+")) && (!read_decimal (&text, &cents) || cents >= MAX_CENTS))
    return FALSE;
  *key = semitone + (is_flat ? -cents : cents) / 100.0;
  return *text == '\0';
}

gboolean
tierce_parse_pitch (const char *text, double *frequency_hz)
{
  double key = 0.0;

  if (tierce_parse_note (text, &key))
    {
      *frequency_hz = tierce_key_to_hz (key);
      return isfinite (*frequency_hz);
    }
  if (!read_decimal (&text, frequency_hz))
    return FALSE;
  skip (&text, " ");
  skip (&text, "Hz");
  return *text == '\0';
}

char *
tierce_shorten (const char *text, glong max_characters)
{
  if (g_utf8_strlen (text, -1) <= max_characters)
    return g_strdup (text);

  g_autofree char *start = g_utf8_substring (text, 0, max_characters - 1);

  return g_strconcat (start, "…", NULL);
}

/* Windows-1252 is Latin-1 but for these, from 0x80 on. */
static gunichar
read_legacy_byte (guchar byte)
{
  static const char others[] =
      "€\xc2\x81‚ƒ„…†‡ˆ‰Š‹Œ\xc2\x8dŽ\xc2\x8f\xc2\x90‘’“”•–—˜™š›œ\xc2\x9džŸ";

  return byte >= 0x80 && byte < 0xa0
             ? g_utf8_get_char (g_utf8_offset_to_pointer (others, byte - 0x80))
             : byte;
}

/* The length of the UTF-8 character at @text, or 0 if there is none. */
static gsize
measure_character (const char *text)
{
  return g_unichar_validate (g_utf8_get_char_validated (text, -1))
             ? (gsize) (g_utf8_next_char (text) - text)
             : 0;
}

/* A few pairs of Windows-1252, such as the end of „Fuß“, are UTF-8 by chance. */
static gboolean
is_mostly_utf8 (const char *text)
{
  gssize balance = 0;

  for (gsize length = 0; *text != '\0'; text += MAX (length, 1))
    {
      length = measure_character (text);
      balance += length == 0 ? -1 : length > 1;
    }
  return balance > 0;
}

char *
tierce_text_to_utf8 (const char *text)
{
  if (g_utf8_validate (text, -1, NULL))
    return g_strdup (text);

  const gboolean keeps_utf8 = is_mostly_utf8 (text);
  GString *converted = g_string_new (NULL);

  for (gsize length = 0; *text != '\0'; text += MAX (length, 1))
    {
      length = keeps_utf8 ? measure_character (text) : 0;
      if (length > 0)
        g_string_append_len (converted, text, (gssize) length);
      else
        g_string_append_unichar (converted, read_legacy_byte ((guchar) *text));
    }
  return g_string_free (converted, FALSE);
}

int
tierce_compare_texts (gconstpointer a, gconstpointer b, gpointer user_data)
{
  return strcmp (a, b);
}

char *
tierce_clean_name (const char *text)
{
  g_autofree char *valid = tierce_text_to_utf8 (text);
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
