/* A transcription: the bells of a recording, and when each is struck.
 *
 * It also remembers what the user has put right, so that transcribing again loses nothing. Like a
 * document, a score is changed only as a fresh copy. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/text.h"

#define TIERCE_MAX_BELLS 256
#define TIERCE_MAX_NOTES 200000
#define TIERCE_MAX_PARTIALS 18
#define TIERCE_N_ALTERNATIVES 3
#define TIERCE_MIN_BELL_HZ 16.0
#define TIERCE_MAX_BELL_HZ 16000.0
#define TIERCE_MIN_TEMPO 20.0
#define TIERCE_MAX_TEMPO 400.0
#define TIERCE_MAX_BEATS_PER_BAR 16

/* A note of less confidence is worth a listen. */
#define TIERCE_DOUBTFUL 0.6f

typedef enum
{
  TIERCE_PROFILE_AUTOMATIC,
  TIERCE_PROFILE_CLOCK,
  TIERCE_PROFILE_CHURCH, /* Carillons and towers. */
  TIERCE_PROFILE_HAND,
  TIERCE_PROFILE_BAR, /* Tubes and rods. */
} TierceBellProfile;

extern const TierceChoice tierce_bell_profiles[];

typedef struct
{
  double hz;
  float amplitude;     /* At a strike of strength 1, relative to full scale. */
  float decay_seconds; /* To 1/e of that. */
} TiercePartial;

typedef struct
{
  guint id;
  char *name; /* NULL unless the user has named it. */
  double pitch_hz;
  guint n_partials;
  TiercePartial partials[TIERCE_MAX_PARTIALS]; /* From the lowest up. */
  TierceMatrix *spectrum; /* One row: how the default method knows it, at any rate. May be NULL. */

  gboolean is_kept; /* The user has made, named, retuned or loaded it: id, name and pitch stay. */
  gboolean is_deleted; /* It has no row and no notes, and is not to be found again... */
  guint merged_into;   /* ...and its strikes belong to this bell, unless that is 0. */
} TierceBell;

typedef struct
{
  guint id;
  gint64 onset; /* In audio frames. */
  guint bell_id;
  float confidence;                          /* From 0 to 1. */
  float strength;                            /* 1 is the bell's usual blow. */
  guint alternatives[TIERCE_N_ALTERNATIVES]; /* The next-best bells' ids, then zeros. */
  gboolean is_confirmed; /* The user has added, changed or approved it, and it stays. */
} TierceNote;

/* For written music. A tempo or metre of 0 is to be estimated. */
typedef struct
{
  double beats_per_minute;
  guint beats_per_bar;
} TierceMetre;

typedef struct
{
  guint rate;
  guint next_id;             /* For bells and notes alike. */
  TierceBellProfile profile; /* The one that was used; automatic if none was. */
  TierceMetre metre;
  gboolean is_outdated; /* The recording has changed since it was transcribed. */
  GArray *bells;        /* TierceBell, by pitch after tierce_score_sort(). */
  GArray *notes;        /* TierceNote, by onset after the same. */
  GArray *rejected;     /* TierceNote: where the user has said that a bell is not struck. */
  GArray *strikes;      /* gint64, ascending: every onset that was heard, to snap to. */
} TierceScore;

TierceScore *tierce_score_new (guint rate);
TierceScore *tierce_score_copy (const TierceScore *self);
TierceScore *tierce_score_ref (const TierceScore *self);
void tierce_score_unref (TierceScore *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceScore, tierce_score_unref)

/* These append an entry with a fresh id, which is good until the next is added. A new note has
 * confidence and strength 1. */
TierceBell *tierce_score_add_bell (TierceScore *self, double pitch_hz);
TierceNote *tierce_score_add_note (TierceScore *self, gint64 onset, guint bell_id);

void tierce_score_sort (TierceScore *self);

/* NULL if there is none. Deleted bells are found too. */
TierceBell *tierce_score_find_bell (const TierceScore *self, guint id);
TierceNote *tierce_score_find_note (const TierceScore *self, guint id);

/* The index of the first note at or after @position; the count if there is none. */
guint tierce_score_search (const TierceScore *self, gint64 position);

/* Among the bells that are not deleted: how many there are, the one at @row from the lowest (or
 * NULL), and a bell's row (or -1). Files number bells as their row plus 1. */
guint tierce_score_get_n_rows (const TierceScore *self);
TierceBell *tierce_score_get_row (const TierceScore *self, guint row);
int tierce_score_find_row (const TierceScore *self, guint id);

guint tierce_score_count_strikes (const TierceScore *self, guint bell_id);

/* The strike nearest to @position, if one is within @reach; else @position. */
gint64 tierce_score_snap (const TierceScore *self, gint64 position, gint64 reach);

/* The user's name for it, or else its pitch, as in "A4 +8". See tierce_score_get_tuning(). */
char *tierce_bell_dup_label (const TierceBell *bell, double tuning_semitones);

static inline TierceBell *
tierce_score_bell (const TierceScore *self, guint index)
{
  return &g_array_index (self->bells, TierceBell, index);
}

static inline TierceNote *
tierce_score_note (const TierceScore *self, guint index)
{
  return &g_array_index (self->notes, TierceNote, index);
}

static inline gboolean
tierce_note_is_doubtful (const TierceNote *note)
{
  return !note->is_confirmed && note->confidence < TIERCE_DOUBTFUL;
}
