/* Each example has a file of its own. */
#pragma once

#include "core/examples/examples.h"

gboolean tierce_example_write_trio (TierceOutput *output, const char *folder, GError **error);
gboolean tierce_example_write_band (TierceOutput *output, const char *folder, GError **error);
gboolean tierce_example_write_clock (TierceOutput *output, const char *folder, GError **error);
gboolean tierce_example_write_organ (TierceOutput *output, const char *folder, GError **error);
