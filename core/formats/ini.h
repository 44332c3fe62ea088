/* Settings in sections, as GrandOrgue writes them, which GKeyFile cannot read: Windows-1252 or
 * UTF-8, perhaps gzipped, with names in any case and comments from any semicolon. The last of
 * repeated settings counts, and a line that makes no sense is passed over. */
#pragma once

#include "core/base/progress.h"

#define TIERCE_INI_MAX_BYTES ((gsize) 32 << 20) /* Both packed and unpacked. */

typedef struct _TierceIni TierceIni;
typedef struct _TierceIniSection TierceIniSection;

/* @progress can cancel, and is not advanced. */
TierceIni *tierce_ini_parse (GBytes *bytes, const TierceProgress *progress, GError **error);
void tierce_ini_free (TierceIni *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceIni, tierce_ini_free)

/* NULL if there is none, which the functions below take for an empty section. */
const TierceIniSection *tierce_ini_find (const TierceIni *self, const char *name);

/* Each reads the setting whose name is @prefix and @key joined. A missing text is "". */
const char *tierce_ini_get_text (const TierceIniSection *section, const char *prefix,
                                 const char *key);

/* @fallback stands for what is missing, no number, or outside @low to @high. */
double tierce_ini_get_number (const TierceIniSection *section, const char *prefix, const char *key,
                              double low, double high, double fallback);
int tierce_ini_get_int (const TierceIniSection *section, const char *prefix, const char *key,
                        int low, int high, int fallback);
gboolean tierce_ini_get_flag (const TierceIniSection *section, const char *prefix, const char *key,
                              gboolean fallback);
