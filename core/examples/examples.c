#include "core/examples/examples-private.h"

#include <glib/gi18n.h>

const TierceChoice tierce_examples[] = { { "trio", N_ ("Trio") },
                                         { "band", N_ ("Band") },
                                         { "clock", N_ ("Musical Clock") },
                                         { "organ", N_ ("Organ") },
                                         { 0 } };

gboolean
tierce_example_write (TierceExample example, TierceOutput *output, const char *folder,
                      GError **error)
{
  switch (example)
    {
    case TIERCE_EXAMPLE_TRIO:
      return tierce_example_write_trio (output, folder, error);
    case TIERCE_EXAMPLE_BAND:
      return tierce_example_write_band (output, folder, error);
    case TIERCE_EXAMPLE_CLOCK:
      return tierce_example_write_clock (output, folder, error);
    case TIERCE_EXAMPLE_ORGAN:
      return tierce_example_write_organ (output, folder, error);
    }
  g_return_val_if_reached (FALSE);
}
