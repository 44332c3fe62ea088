/* Scores in other programs' formats. */
#pragma once

#include "core/bells/score.h"

typedef enum
{
  TIERCE_NOTES_CSV,
  TIERCE_NOTES_LABELS,
  TIERCE_NOTES_MIDI,
  TIERCE_NOTES_MUSICXML,
} TierceNotesFormat;

/* Their names are their extensions: csv, txt, mid and musicxml. */
extern const TierceChoice tierce_notes_formats[];

/* The format that the extension of @path stands for, or -1. */
int tierce_notes_format_find (const char *path);

GBytes *tierce_notes_encode (const TierceScore *score, TierceNotesFormat format, const char *title);

/* Reads CSV or MIDI, whichever the content is, as a sorted score at @rate. Its bells are kept and
 * have no partials, and its notes are confirmed. */
TierceScore *tierce_notes_load (const char *path, guint rate, GPtrArray *warnings, GError **error);

/* The metre of @score, with an estimate for whatever it leaves at 0. */
TierceMetre tierce_score_get_metre (const TierceScore *score);
