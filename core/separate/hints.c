#include "core/separate/hints.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/pitch.h"

const TierceChoice tierce_source_kinds[] = {
  { "any", N_ ("Any Sound") },
  { "pitched", N_ ("Pitched") },
  { "percussive", N_ ("Percussive") },
  { 0 },
};

static gboolean
parse_key (char *text, int *key, GError **error)
{
  double hz = 0.0;

  *key = 0;
  if (*g_strstrip (text) == '\0')
    return TRUE;
  if (!tierce_parse_pitch (text, &hz))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("“%s” is not a pitch. Write a note such as F#3, or 185 Hz."), text);

  const double nearest = round (tierce_hz_to_key (hz));

  if (!(nearest >= TIERCE_LOWEST_HINT_KEY && nearest <= TIERCE_HIGHEST_HINT_KEY))
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("“%s” is not between C0 and C9."), text);
  *key = (int) nearest;
  return TRUE;
}

gboolean
tierce_hints_parse_range (TierceHints *self, const char *text, GError **error)
{
  g_auto (GStrv) ends = g_strsplit (text, "..", -1);
  TierceHints parsed = *self;

  if (g_strv_length (ends) != 2)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("“%s” is not a range. Write the lowest and the highest note, as in "
                           "E2..G5, or leave one out."),
                        text);
  if (!parse_key (ends[0], &parsed.lowest_key, error)
      || !parse_key (ends[1], &parsed.highest_key, error))
    return FALSE;
  if (parsed.highest_key != 0 && parsed.highest_key < parsed.lowest_key)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("%s is higher than %s."), ends[0], ends[1]);
  *self = parsed;
  return TRUE;
}
