#include "core/formats/npy.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/input.h"

#define MAGIC "\x93NUMPY"
#define MAGIC_LENGTH 6
#define VERSION_1_PREFIX 10
#define VERSION_2_PREFIX 12
#define MAX_HEADER_BYTES 65535
#define MAX_FILE_BYTES ((gsize) G_MAXUINT32)

typedef struct
{
  gsize n_rows;
  gsize n_columns;
  gsize item_bytes;
  gboolean swapped;
  gboolean fortran_order;
} Layout;

GBytes *
tierce_npy_encode (const TierceMatrix *matrix)
{
  GString *file = g_string_new_len (MAGIC "\1\0\0\0", VERSION_1_PREFIX);

  g_string_append_printf (file, "{'descr': '<f4', 'fortran_order': False, 'shape': (%zu, %zu), }",
                          matrix->n_rows, matrix->n_columns);
  while (file->len % 64 != 63)
    g_string_append_c (file, ' ');
  g_string_append_c (file, '\n');
  file->str[MAGIC_LENGTH + 2] = (char) (file->len - VERSION_1_PREFIX);

  const gsize size = tierce_matrix_get_size (matrix);

  g_string_append_len (file, (const char *) matrix->values, (gssize) (size * sizeof (float)));
  for (gsize i = 1; G_BYTE_ORDER == G_BIG_ENDIAN && i <= size; i++)
    {
      guint32 *word = (guint32 *) (file->str + file->len) - i;

      *word = GUINT32_TO_LE (*word);
    }
  return g_string_free_to_bytes (file);
}

/* What the first group of @pattern matches in @text, or NULL. */
static char *
capture (const char *text, const char *pattern)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, text, 0, &match) ? g_match_info_fetch (match, 1) : NULL;
}

static gboolean
parse_header (const char *header, Layout *layout, GError **error)
{
  g_autofree char *type = capture (header, "'descr' *: *'([ -&(-~]{1,20})'");
  g_autofree char *order = capture (header, "'fortran_order' *: *(True|False)");
  g_autofree char *shape = capture (header, "'shape' *: *\\(([0-9, ]{0,200})\\)");

  if (type == NULL || order == NULL || shape == NULL)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The header does not describe an array of plain numbers."));
  if (!g_regex_match_simple ("^[<>]f[48]$", type, 0, 0))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The array's type is “%s”. Save it as float32 or float64."), type);
  if (!g_regex_match_simple ("^ *[0-9]{1,9} *, *[0-9]{1,9}[, ]*$", shape, 0, 0))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The array's shape is (%s). It must be a matrix, with two dimensions."),
                        shape);

  layout->n_rows = g_ascii_strtoull (shape, NULL, 10);
  layout->n_columns = g_ascii_strtoull (strchr (shape, ',') + 1, NULL, 10);
  layout->item_bytes = type[2] == '4' ? sizeof (float) : sizeof (double);
  layout->swapped = (type[0] == '<') != (G_BYTE_ORDER == G_LITTLE_ENDIAN);
  layout->fortran_order = g_str_equal (order, "True");
  if (layout->n_rows == 0 || layout->n_columns == 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The matrix has no entries."));
  return TRUE;
}

static double
read_item (const guint8 *item, const Layout *layout)
{
  union
  {
    guint32 bits32;
    guint64 bits64;
    float narrow;
    double wide;
  } value;

  if (layout->item_bytes == sizeof (float))
    {
      memcpy (&value, item, sizeof (float));
      if (layout->swapped)
        value.bits32 = GUINT32_SWAP_LE_BE (value.bits32);
      return value.narrow;
    }
  memcpy (&value, item, sizeof (double));
  if (layout->swapped)
    value.bits64 = GUINT64_SWAP_LE_BE (value.bits64);
  return value.wide;
}

static TierceMatrix *
read_items (const guint8 *items, const Layout *layout, GError **error)
{
  g_autoptr (TierceMatrix) stored = layout->fortran_order
                                        ? tierce_matrix_new (layout->n_columns, layout->n_rows)
                                        : tierce_matrix_new (layout->n_rows, layout->n_columns);

  for (gsize i = 0; i < layout->n_rows * layout->n_columns; i++)
    {
      const double value = read_item (items + i * layout->item_bytes, layout);

      if (fabs (value) > FLT_MAX && isfinite (value))
        {
          tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                       _ ("The entry %g is too large for float32. Scale the matrix down."), value);
          return NULL;
        }
      stored->values[i] = (float) value;
    }
  return layout->fortran_order ? tierce_matrix_transpose (stored) : g_steal_pointer (&stored);
}

TierceMatrix *
tierce_npy_decode (GBytes *bytes, GError **error)
{
  gsize size = 0;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  Layout layout = { 0 };

  if (size < VERSION_2_PREFIX || memcmp (data, MAGIC, MAGIC_LENGTH) != 0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This is not a NumPy .npy file."));
      return NULL;
    }

  const gsize prefix = data[MAGIC_LENGTH] == 1 ? VERSION_1_PREFIX : VERSION_2_PREFIX;
  gsize header_bytes = 0;

  for (gsize i = prefix; i > MAGIC_LENGTH + 2; i--)
    header_bytes = header_bytes << 8 | data[i - 1];
  if (header_bytes <= MIN (size - prefix, MAX_HEADER_BYTES))
    {
      g_autofree char *header = g_strndup ((const char *) data + prefix, header_bytes);

      if (!parse_header (header, &layout, error))
        return NULL;
      if (size - prefix - header_bytes
          >= (guint64) layout.n_rows * layout.n_columns * layout.item_bytes)
        return read_items (data + prefix + header_bytes, &layout, error);
    }
  tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The file is cut short."));
  return NULL;
}

TierceMatrix *
tierce_npy_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = tierce_input_load (path, MAX_FILE_BYTES, error);

  if (bytes == NULL)
    return NULL;

  TierceMatrix *matrix = tierce_npy_decode (bytes, error);

  if (matrix == NULL)
    tierce_error_name_file (error, path);
  return matrix;
}
