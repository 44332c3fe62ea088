#include "ui/explore/page.h"

GtkWidget *
tierce_explore_page_new (TierceWorkspace *workspace)
{
  return gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
}
