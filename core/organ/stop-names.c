#include "core/organ/stop-names.h"

#include "core/base/pitch.h"
#include "core/formats/table.h"

#define FRACTION_TOLERANCE 0.035 /* 2.7 is still 2⅔, but 1.6 is not 1⅔. */
#define MAX_DENOMINATOR 15

#define FOOT_MARK "(?: ?(?:['′’´`]|ft\\.?|feet|foot|fu(?:ss|ß)|voet|vt\\.?|p\\.|pieds?|piedi))"
#define FRACTION "(?:[0-9]{1,2}[/⁄][0-9]{1,2}|[¼-¾⅐-⅞])"
#define FEET "(?:(?:([0-9]{1,2})[ -]?)?\?(" FRACTION ")|([0-9]{1,2}(?:[.,][0-9]+)?))" FOOT_MARK "?"
#define RANK_WORD " ?-?(?:ranks?|rks?\\.?|rangs?|rgs?\\.?|fach|f\\.?|st\\.?|sterk|file|x)"
#define ROMAN "(?-i:X{0,2}(?:IX|IV|V?I{1,3}|V)|X{1,2})"
#define RANKS                                                                                      \
  "(?:" ROMAN "(?: ?[-–] ?" ROMAN ")?(?:" RANK_WORD ")?|[0-9]{1,2}(?:[-–][0-9]{1,2})?" RANK_WORD ")"
#define NAME_AND_RANKS "^(.*?\\pL.*?)[ ,]+(" RANKS ")$"

static gboolean
matches (const char *pattern, const char *text)
{
  return g_regex_match_simple (pattern, text, G_REGEX_CASELESS, 0);
}

/* The groups of @pattern in @text, or NULL. */
static GStrv
fetch_groups (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, text, 0, &match) ? g_match_info_fetch_all (match) : NULL;
}

/* From "2/3" or "⅔", which decomposes into much the same. */
static double
read_fraction (const char *text)
{
  g_autofree char *plain = g_utf8_normalize (text, -1, G_NORMALIZE_NFKD);
  char *stroke = NULL;
  const double numerator = g_ascii_strtod (plain, &stroke);

  return numerator / g_ascii_strtod (g_utf8_next_char (stroke), NULL);
}

gboolean
tierce_parse_feet (const char *text, double *feet)
{
  g_autofree char *clean = tierce_clean_name (text);
  g_auto (GStrv) groups = fetch_groups ("^" FEET "$", clean);
  double value = 0.0;

  if (groups == NULL)
    {
      if (!tierce_parse_number (clean, &value) && !matches ("^(?:" RANKS "|[-–—]?)$", clean))
        return FALSE;
    }
  else if (*groups[2] != '\0')
    value = g_ascii_strtod (groups[1], NULL) + read_fraction (groups[2]);
  else
    tierce_parse_number (groups[3], &value);
  if (!(value >= 0.0 && value <= TIERCE_MAX_FEET))
    return FALSE;
  *feet = value;
  return TRUE;
}

static char *
format_fraction (long numerator, long denominator)
{
  g_autofree char *spelt = g_strdup_printf ("%ld⁄%ld", numerator, denominator);

  for (const char *at = "½⅓⅔¼¾⅕⅖⅗⅘⅐⅑"; *at != '\0'; at = g_utf8_next_char (at))
    {
      g_autofree char *sign = g_utf8_substring (at, 0, 1);
      g_autofree char *plain = g_utf8_normalize (sign, -1, G_NORMALIZE_NFKD);

      if (g_str_equal (plain, spelt))
        return g_steal_pointer (&sign);
    }
  return g_strdup_printf (" %ld/%ld", numerator, denominator);
}

char *
tierce_format_feet (double feet)
{
  const double whole = floor (feet + FRACTION_TOLERANCE);
  const double rest = feet - whole;
  char decimal[G_ASCII_DTOSTR_BUF_SIZE];

  if (feet <= 0.0)
    return g_strdup ("");
  for (long denominator = 2; denominator <= MAX_DENOMINATOR && rest > FRACTION_TOLERANCE;
       denominator++)
    {
      const long numerator = lround (rest * (double) denominator);
      const double tolerance = FRACTION_TOLERANCE * MIN (3.0 / (double) denominator, 1.0);

      if (fabs (rest - (double) numerator / (double) denominator) > tolerance)
        continue;

      g_autofree char *fraction = format_fraction (numerator, denominator);

      return whole > 0.0 ? g_strdup_printf ("%.0f%s′", whole, fraction)
                         : g_strconcat (g_strchug (fraction), "′", NULL);
    }
  return g_strconcat (g_ascii_formatd (decimal, sizeof decimal, "%.3g", feet), "′", NULL);
}

gboolean
tierce_parse_key (const char *text, int *key)
{
  g_autofree char *clean = tierce_clean_name (text);
  double value = 0.0;

  if (!tierce_parse_number (clean, &value))
    {
      if (!g_ascii_isalpha (*clean) || !tierce_parse_pitch (clean, &value))
        return FALSE;
      value = round (tierce_hz_to_key (value));
    }
  if (value != floor (value) || value < 0.0 || value >= TIERCE_N_KEYS)
    return FALSE;
  *key = (int) value;
  return TRUE;
}

char *
tierce_split_stop_name (const char *name, char **size, double *feet)
{
  g_autofree char *clean = tierce_clean_name (name);
  g_auto (GStrv) ranks = fetch_groups (NAME_AND_RANKS, clean);
  const char *rest = ranks != NULL ? ranks[1] : clean;
  g_auto (GStrv) length = fetch_groups ("^(.*?[\\pL.)])[ ,]*(" FEET ")$", rest);
  double value = 0.0;

  if (length != NULL && tierce_parse_feet (length[2], &value))
    rest = length[1];

  /* In "Mixtur IV 1 1/3" the feet are those of the lowest rank only. */
  if (ranks == NULL && (ranks = fetch_groups (NAME_AND_RANKS, rest)) != NULL)
    rest = ranks[1];

  if (size != NULL)
    *size = ranks != NULL ? g_strdup (ranks[2]) : tierce_format_feet (value);
  if (feet != NULL)
    *feet = ranks != NULL ? 0.0 : value;
  return g_strdup (rest);
}

TierceFamily
tierce_guess_family (const char *name, double feet)
{
  /* The first that matches holds: a Geigenprincipal is no string, and a Cornopean no cornet. */
  static const struct
  {
    TierceFamily family;
    const char *pattern;
  } signs[] = {
    { TIERCE_FAMILY_REED,
      "tromp|tromb|trump|posaun|bazuin|bombard|\\btuba|clari(?!b)|klarin|clairon|oboe|hautbo|hobo"
      "|[ck]r[uo]m+[oh]|cremona|fagot|bass?oo?n\\b|dul[cz]ia+n\\b|dulzaina|schalm|chalum|regal"
      "|humai?n|umana|cornopean|ophicl|ranke?t|musette|anglais|bassett|(?<!gems|nacht|gems )horn\\b"
      "|bajon|orlos|chamade|reed|zink" },
    { TIERCE_FAMILY_MIXTURE,
      "mixt|f[o]?urnitur|plein.?jeu|[cz][iy]mb[ae]l|scharf|scherp|sharp|sesqui|sexqui|[ck]ornet"
      "|ripieno|lleno|rausch|ruis|ter[tzc]ian|carillon|acuta|hintersatz" },
    { TIERCE_FAMILY_PRINCIPAL,
      "prin[cz]ip|(?<!stopped |stopt |st\\. )diapason|flautado|pr[ae]+stant"
      "|montre" },
    { TIERCE_FAMILY_STRING, "gamb|viol|cello|sali[cz]|c[eo]+lest|unda.?maris|dulciana|a?eolin"
                            "|fugara|geigen|schwebung|string|erzahler" },
    { TIERCE_FAMILY_FLUTE,
      "fl[ua]+i?t|floe?t|b[ou]+rd[ou]+n|gede?[ac]|gedekt|pommer|s[ou]+s?b+ass?|untersatz|stop"
      "|pijp|pfeif|na[sz]ar?[dt]|tierce|ter[zt]|larigot|piccolo|flageolet|horn|hoorn|cor de nuit"
      "|quinta[dt]|clarib|melodia|tibia|tapad|[ck]op+[eu]l|octavin|ottavino" },
  };
  g_autofree char *clean = tierce_clean_name (name);
  g_autofree char *plain = g_str_to_ascii (clean, "C");

  for (gsize i = 0; i < G_N_ELEMENTS (signs); i++)
    if (matches (signs[i].pattern, plain))
      return signs[i].family;
  return feet == 0.0 && matches (" " RANKS "(?: |$)", clean) ? TIERCE_FAMILY_MIXTURE
                                                             : TIERCE_FAMILY_PRINCIPAL;
}
