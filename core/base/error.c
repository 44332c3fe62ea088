#include "core/base/error.h"

#include <glib/gi18n.h>

G_DEFINE_QUARK (tierce_error, tierce_error)

gboolean
tierce_fail (GError **error, TierceError code, const char *format, ...)
{
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  /* A message may quote the bytes of a damaged file, and a label takes only UTF-8. */
  g_autofree char *text = g_utf8_make_valid (message, -1);

  g_set_error_literal (error, TIERCE_ERROR, (int) code, text);
  return FALSE;
}

gboolean
tierce_fail_to_read (GError **error, const char *path, int errno_value)
{
  g_autofree char *name = g_filename_display_name (path);

  g_set_error (error, G_IO_ERROR, (int) g_io_error_from_errno (errno_value),
               _ ("Cannot read %s: %s."), name, g_strerror (errno_value));
  return FALSE;
}

gboolean
tierce_fail_to_write (GError **error, const char *path, int errno_value)
{
  g_autofree char *name = g_filename_display_name (path);

  g_set_error (error, G_IO_ERROR, (int) g_io_error_from_errno (errno_value),
               _ ("Cannot write %s: %s."), name, g_strerror (errno_value));
  return FALSE;
}

static char *
describe_place (const char *path, guint line)
{
  g_autofree char *name = g_filename_display_name (path);

  return line > 0 ? g_strdup_printf (_ ("%s, line %u"), name, line) : g_steal_pointer (&name);
}

void
tierce_error_name_file (GError **error, const char *path)
{
  tierce_error_name_line (error, path, 0);
}

void
tierce_error_name_line (GError **error, const char *path, guint line)
{
  g_autofree char *place = describe_place (path, line);

  if (error != NULL && !tierce_error_is_cancelled (*error))
    g_prefix_error (error, "%s: ", place);
}

gboolean
tierce_error_is_cancelled (const GError *error)
{
  return g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

GPtrArray *
tierce_warnings_new (void)
{
  return g_ptr_array_new_with_free_func (g_free);
}

void
tierce_warn (GPtrArray *warnings, const char *format, ...)
{
  va_list arguments;

  if (warnings == NULL)
    return;
  va_start (arguments, format);
  g_ptr_array_add (warnings, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

void
tierce_warn_at (GPtrArray *warnings, const char *path, guint line, const char *format, ...)
{
  g_autofree char *place = describe_place (path, line);
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  tierce_warn (warnings, "%s: %s", place, message);
}
