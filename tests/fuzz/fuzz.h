/* The fuzz targets. Each gets one input, both as @bytes and as the file @path. It reads that, and
 * puts what it has read to use, since a reader's checks are there for the code that follows it. */
#pragma once

#include "core/base/error.h"

/* tables.c */
void fuzz_table (GBytes *bytes, const char *path);
void fuzz_marks (GBytes *bytes, const char *path);
void fuzz_paint (GBytes *bytes, const char *path);
void fuzz_notes (GBytes *bytes, const char *path);
void fuzz_stop_list (GBytes *bytes, const char *path);
void fuzz_words (GBytes *bytes, const char *path);

/* binaries.c */
void fuzz_midi (GBytes *bytes, const char *path);
void fuzz_npy (GBytes *bytes, const char *path);
void fuzz_sampler_marks (GBytes *bytes, const char *path);
void fuzz_framing (GBytes *bytes, const char *path);
void fuzz_container (GBytes *bytes, const char *path);
void fuzz_catalogue (GBytes *bytes, const char *path);

/* stored.c */
void fuzz_project (GBytes *bytes, const char *path);
void fuzz_draft (GBytes *bytes, const char *path);
void fuzz_model (GBytes *bytes, const char *path);
void fuzz_bells (GBytes *bytes, const char *path);
void fuzz_organ (GBytes *bytes, const char *path);

/* sample-sets.c */
void fuzz_definition (GBytes *bytes, const char *path);
void fuzz_package (GBytes *bytes, const char *path);

/* Whether there is a @result. Asserts that there is otherwise an @error that can be shown. */
gboolean fuzz_succeeded (gconstpointer result, const GError *error);

/* Makes @bytes the contents of the input's file. */
void fuzz_rewrite (GBytes *bytes);
