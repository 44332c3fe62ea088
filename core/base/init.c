#include "core/base/init.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <locale.h>

#include "config.h"

void
tierce_init (void)
{
  (void) setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, TIERCE_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* OpenBLAS's own threads would change the low bits with their number. */
  openblas_set_num_threads (1);
}
