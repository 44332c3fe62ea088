#include "ui/compare/page.h"

GtkWidget *
tierce_compare_page_new (TierceWorkspace *workspace)
{
  return gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
}
