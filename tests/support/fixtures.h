/* What the C tests and benchmarks share. */
#pragma once

#include "core/base/error.h"
#include "core/base/matrix.h"
#include "core/separate/separation.h"

/* Sets up a test program whose cache and data folders are temporary. */
void fixtures_init (int *argc, char ***argv);

#define ADD_TEST(name) g_test_add_func ("/" #name, test_##name)

/* A path in the running test's own folder. */
char *fixture_path (const char *name);
char *fixture_write (const char *name, const char *contents, gssize length);

/* Removes @folder and all that is in it. */
void remove_folder (const char *folder);

/* @sound is frames x channels. */
TierceRecording *fixture_recording (const TierceMatrix *sound, guint rate);
TierceRecording *fixture_noise (guint rate, guint n_channels, gsize n_frames);
char *fixture_write_wav (const char *name, const TierceRecording *recording);

/* Nine seconds of two tunes: "Low" alone, then "High" alone, then both. */
typedef struct
{
  TierceMatrix *sources[2];
  TierceRecording *mix;
  TierceMarks *marks;
  TierceSpan together;
} Duet;

Duet *duet_new (guint rate, guint n_channels);
void duet_free (Duet *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Duet, duet_free)

TierceSeparation *duet_separate (const Duet *self, TierceMethod method);

/* The worse of the two stems' signal-to-noise ratios where both play. Sharing equally gives 3 dB.
 */
double duet_score_db (const Duet *self, const TierceSeparation *separation);

double fixture_snr_db (const float *truth, const float *estimate, gsize count);

void assert_matrices_equal (const TierceMatrix *a, const TierceMatrix *b);

typedef struct
{
  GCancellable *cancellable;
  double limit;
  double last;
} Watch;

/* A TierceProgressFunc for a Watch. It also asserts that progress never falls. */
void cancel_at_limit (double fraction, gpointer user_data);

/* Clears @error, whose message must hold @part. */
void assert_error_says (GError **error, const char *part);
