#include "core/base/init.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <locale.h>

#include "config.h"

char *
tierce_get_built_folder (const char *name)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : ".");

  return g_build_filename (folder, "..", name, NULL);
}

void
tierce_init (void)
{
  g_autofree char *built = tierce_get_built_folder ("po");

  (void) setlocale (LC_ALL, "");
  /* Scripts often run with no locale, where GLib would print a name's accents as question marks. */
  if (g_strcmp0 (setlocale (LC_CTYPE, NULL), "C") == 0)
    (void) setlocale (LC_CTYPE, "C.UTF-8");
  bindtextdomain (GETTEXT_PACKAGE,
                  g_file_test (built, G_FILE_TEST_IS_DIR) ? built : TIERCE_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);

  /* OpenBLAS's own threads would change the low bits with their number. */
  openblas_set_num_threads (1);
}
