#include "ui/bells/catalogue-window.h"

void
tierce_catalogue_window_show (GtkWindow *parent, const char *query)
{
}

void
tierce_catalogue_window_add_score (GtkWindow *parent, const char *recording_path,
                                   const TierceScore *score)
{
}
