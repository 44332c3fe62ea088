#include <glib/gi18n.h>

#include "core/base/init.h"
#include "ui/application.h"

int
main (int argc, char **argv)
{
  tierce_init ();
  g_set_application_name (_ ("Tierce"));

  g_autoptr (TierceApplication) application = tierce_application_new ();

  return g_application_run (G_APPLICATION (application), argc, argv);
}
