/* Writing a decomposition to files in a folder. Each function adds to an output, which its caller
 * commits. Components and stems are numbered from 1. */
#pragma once

#include "core/audio/encode.h"
#include "core/explore/grouping.h"

#define TIERCE_COMPONENTS_FILE "components.csv"
#define TIERCE_SUGGESTED_MARKS_FILE "marks.txt"

/* component-001.wav and so on: those for which @chosen is TRUE, or all if it is NULL. */
gboolean tierce_export_components (const TierceDecomposition *decomposition, const gboolean *chosen,
                                   TierceOutput *output, const char *folder,
                                   TierceAudioFormat format, GPtrArray *warnings,
                                   const TierceProgress *progress, GError **error);

/* A stem for each group that has members, with the suggested marks and any paint as labels. @names
 * has a name for each group; if it is NULL, they are stem-1.wav and so on. */
gboolean tierce_export_groups (const TierceDecomposition *decomposition,
                               const TierceGrouping *grouping, const char *const *names,
                               TierceOutput *output, const char *folder, TierceAudioFormat format,
                               GPtrArray *warnings, const TierceProgress *progress, GError **error);

typedef enum
{
  TIERCE_FACTOR_FORMAT_NPY,
  TIERCE_FACTOR_FORMAT_CSV,
} TierceFactorFormat;

extern const TierceChoice tierce_factor_formats[];

/* The spectra and activations with their axes and the costs, and components.csv with the traits of
 * each. @grouping may be NULL. */
gboolean tierce_export_factors (const TierceDecomposition *decomposition,
                                const TierceGrouping *grouping, TierceOutput *output,
                                const char *folder, TierceFactorFormat format,
                                const TierceProgress *progress, GError **error);
