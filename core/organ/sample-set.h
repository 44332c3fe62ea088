/* Learning an organ from a GrandOrgue sample set. */
#pragma once

#include "core/organ/organ.h"

/* Whether @path is named like an organ definition (.organ) or a package (.orgue). */
gboolean tierce_sample_set_sniff (const char *path);

/* Samples that are missing or broken add to @warnings, and a stop with no others is left out. */
TierceOrgan *tierce_sample_set_learn (const char *path, GPtrArray *warnings,
                                      const TierceProgress *progress, GError **error);
