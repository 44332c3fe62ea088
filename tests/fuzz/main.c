/* One program for every target, so that the parsers are instrumented once. TIERCE_FUZZ names the
 * target; without it, the program lists them. */
#include <fcntl.h>
#include <unistd.h>

#include "core/base/output.h"
#include "core/base/parallel.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const guint8 *data, gsize n_bytes);
gsize LLVMFuzzerCustomMutator (guint8 *data, gsize n_bytes, gsize max_bytes, guint seed);
gsize LLVMFuzzerMutate (guint8 *data, gsize n_bytes, gsize max_bytes);

static const struct
{
  const char *name;
  void (*func) (GBytes *bytes, const char *path);
  gboolean is_text;
} targets[] = {
  { "table", fuzz_table, TRUE },
  { "marks", fuzz_marks, TRUE },
  { "paint", fuzz_paint, TRUE },
  { "notes", fuzz_notes, TRUE },
  { "stop-list", fuzz_stop_list, TRUE },
  { "words", fuzz_words, TRUE },
  { "midi", fuzz_midi },
  { "npy", fuzz_npy },
  { "sampler-marks", fuzz_sampler_marks },
  { "framing", fuzz_framing },
  { "container", fuzz_container },
  { "catalogue", fuzz_catalogue },
  { "project", fuzz_project, TRUE },
  { "draft", fuzz_draft, TRUE },
  { "model", fuzz_model, TRUE },
  { "bells", fuzz_bells, TRUE },
  { "organ", fuzz_organ, TRUE },
  { "definition", fuzz_definition, TRUE },
  { "package", fuzz_package },
};

static gsize chosen;
static char *input_path;
static int input_fd;

static void
remove_input (void)
{
  unlink (input_path);
}

int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  const char *name = g_getenv ("TIERCE_FUZZ");

  while (chosen < G_N_ELEMENTS (targets) && g_strcmp0 (targets[chosen].name, name) != 0)
    chosen++;
  if (chosen == G_N_ELEMENTS (targets))
    {
      for (gsize i = 0; i < G_N_ELEMENTS (targets); i++)
        g_print ("%s\n", targets[i].name);
      exit (name == NULL ? EXIT_SUCCESS : EXIT_FAILURE);
    }
  g_setenv ("XDG_STATE_HOME", g_get_tmp_dir (), TRUE);
  tierce_parallel_set_n_threads (1);
  input_fd = g_file_open_tmp ("input-XXXXXX", &input_path, NULL);
  g_assert_cmpint (input_fd, >=, 0);
  return atexit (remove_input);
}

void
fuzz_rewrite (GBytes *bytes)
{
  const gsize n_bytes = g_bytes_get_size (bytes);

  g_assert_cmpint (lseek (input_fd, 0, SEEK_SET), ==, 0);
  g_assert_true (tierce_write_all (input_fd, g_bytes_get_data (bytes, NULL), n_bytes));
  g_assert_cmpint (ftruncate (input_fd, (off_t) n_bytes), ==, 0);
}

gboolean
fuzz_succeeded (gconstpointer result, const GError *error)
{
  g_assert_true ((result == NULL) == (error != NULL));
  g_assert_true (error == NULL || g_utf8_validate (error->message, -1, NULL));
  return result != NULL;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize n_bytes)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, n_bytes);

  fuzz_rewrite (bytes);
  targets[chosen].func (bytes, input_path);
  return 0;
}

/* Most changes to the bytes of a text only break its syntax, so half of them swap a number. */
gsize
LLVMFuzzerCustomMutator (guint8 *data, gsize n_bytes, gsize max_bytes, guint seed)
{
  static const char *const numbers[] = {
    "0",   "1",    "2",     "3",    "7",          "32",         "60",
    "127", "128",  "255",   "1000", "65536",      "768000",     "2147483647",
    "0.5", "1e-9", "1e-99", "1e38", "4294967296", "1073741823", "281474976710656",
    "-1",  "1e99", "null",  "\"\"", "[]",         "{}",         "9223372036854775807",
  };
  const char *number = numbers[seed / 2 % G_N_ELEMENTS (numbers)];
  const gsize length = strlen (number);
  gsize start = seed / 2 / G_N_ELEMENTS (numbers) % MAX (n_bytes, 1);

  while (start < n_bytes && !g_ascii_isdigit (data[start]))
    start++;
  if (!targets[chosen].is_text || seed % 2 == 0 || start == n_bytes || n_bytes + length > max_bytes)
    return LLVMFuzzerMutate (data, n_bytes, max_bytes);

  gsize end = start;

  while (start > 0 && (g_ascii_isdigit (data[start - 1]) || data[start - 1] == '.'))
    start--;
  while (end < n_bytes && (g_ascii_isdigit (data[end]) || data[end] == '.'))
    end++;
  memmove (data + start + length, data + end, n_bytes - end);
  for (gsize i = 0; i < length; i++)
    data[start + i] = (guint8) number[i];
  return start + length + n_bytes - end;
}
