#include "core/formats/ini.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/table.h"

#define MAX_LINES 1000000 /* That are neither empty nor comments. */
#define MAX_SECTIONS 50000
#define MAX_NAME_BYTES 80
#define MAX_VALUE_BYTES 1024
#define BLOCK_BYTES 65536
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Trees, as a file could be made to collide in a hash table. Their texts lie in @text. */
struct _TierceIni
{
  char *text;
  GTree *sections;
};

static int
compare_names (gconstpointer a, gconstpointer b, gpointer user_data)
{
  return g_ascii_strcasecmp (a, b);
}

static gboolean
fail_as_too_large (GError **error)
{
  return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                      _ ("The file is beyond the limit of %u MiB, %d lines or %d sections."),
                      (guint) (TIERCE_INI_MAX_BYTES >> 20), MAX_LINES, MAX_SECTIONS);
}

static GInputStream *
open_unpacked (GBytes *bytes)
{
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_bytes (bytes);
  g_autoptr (GZlibDecompressor) gunzip = NULL;

  if (g_bytes_get_size (bytes) < 2 || memcmp (g_bytes_get_data (bytes, NULL), "\x1f\x8b", 2) != 0)
    return g_steal_pointer (&stream);
  gunzip = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP);
  return g_converter_input_stream_new (stream, G_CONVERTER (gunzip));
}

/* As UTF-8, up to any zero byte. */
static char *
unpack (GBytes *bytes, GError **error)
{
  g_autoptr (GInputStream) stream = open_unpacked (bytes);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *block = g_malloc (BLOCK_BYTES);
  gssize count = 0;

  while (text->len <= TIERCE_INI_MAX_BYTES
         && (count = g_input_stream_read (stream, block, BLOCK_BYTES, NULL, NULL)) > 0)
    g_string_append_len (text, block, count);
  if (count < 0)
    tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is damaged or cut short."));
  else if (count > 0)
    fail_as_too_large (error);
  else if (g_str_has_prefix (text->str, BYTE_ORDER_MARK))
    return g_utf8_make_valid (text->str + strlen (BYTE_ORDER_MARK), -1);
  else
    return tierce_text_to_utf8 (text->str);
  return NULL;
}

/* Returns: the section that is open after @line. */
static GTree *
parse_line (TierceIni *self, GTree *section, char *line)
{
  char *mark = strchr (line, *line == '[' ? ']' : '=');

  if (mark == NULL || mark - line > MAX_NAME_BYTES)
    return *line == '[' ? NULL : section;
  *mark = '\0';
  if (*line == '[')
    {
      section = g_tree_lookup (self->sections, g_strstrip (line + 1));
      if (section == NULL)
        {
          section = g_tree_new_full (compare_names, NULL, NULL, NULL);
          g_tree_insert (self->sections, line + 1, section);
        }
    }
  else if (section != NULL && strlen (g_strstrip (mark + 1)) <= MAX_VALUE_BYTES)
    g_tree_insert (section, g_strchomp (line), mark + 1);
  return section;
}

static gboolean
parse_lines (TierceIni *self, const TierceProgress *progress, GError **error)
{
  GTree *section = NULL;
  guint n_lines = 0;
  char *rest = NULL;

  for (char *line = strtok_r (self->text, "\r\n", &rest); line != NULL;
       line = strtok_r (NULL, "\r\n", &rest))
    {
      line[strcspn (line, ";")] = '\0';
      if (*g_strstrip (line) == '\0')
        continue;
      if (++n_lines > MAX_LINES || g_tree_nnodes (self->sections) > MAX_SECTIONS)
        return fail_as_too_large (error);
      if (n_lines % 4096 == 0 && !tierce_progress_step (progress, 0.0, error))
        return FALSE;
      section = parse_line (self, section, line);
    }
  return TRUE;
}

TierceIni *
tierce_ini_parse (GBytes *bytes, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceIni) self = g_new0 (TierceIni, 1);

  self->sections = g_tree_new_full (compare_names, NULL, NULL, (GDestroyNotify) g_tree_unref);
  self->text = unpack (bytes, error);
  return self->text != NULL && parse_lines (self, progress, error) ? g_steal_pointer (&self) : NULL;
}

void
tierce_ini_free (TierceIni *self)
{
  g_tree_unref (self->sections);
  g_free (self->text);
  g_free (self);
}

const TierceIniSection *
tierce_ini_find (const TierceIni *self, const char *name)
{
  return g_tree_lookup (self->sections, name);
}

const char *
tierce_ini_get_text (const TierceIniSection *section, const char *prefix, const char *key)
{
  char name[MAX_NAME_BYTES + 1];

  g_strlcpy (name, prefix, sizeof name);
  g_strlcat (name, key, sizeof name);

  const char *text = section != NULL ? g_tree_lookup ((GTree *) section, name) : NULL;

  return text != NULL ? text : "";
}

double
tierce_ini_get_number (const TierceIniSection *section, const char *prefix, const char *key,
                       double low, double high, double fallback)
{
  const char *text = tierce_ini_get_text (section, prefix, key);
  double value = 0.0;

  return *text != '\0' && tierce_parse_number (text, &value) && value >= low && value <= high
             ? value
             : fallback;
}

int
tierce_ini_get_int (const TierceIniSection *section, const char *prefix, const char *key, int low,
                    int high, int fallback)
{
  return (int) tierce_ini_get_number (section, prefix, key, low, high, fallback);
}

gboolean
tierce_ini_get_flag (const TierceIniSection *section, const char *prefix, const char *key,
                     gboolean fallback)
{
  const char letter = g_ascii_toupper (*tierce_ini_get_text (section, prefix, key));

  return letter == 'Y' || (letter != 'N' && fallback);
}
