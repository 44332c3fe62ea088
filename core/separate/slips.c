#include "core/separate/slips.h"

/* About 0.65 s for one set of sources, and 1.1 s for a passage through several. */
#define MAX_FLEETING_FRAMES 14
#define MAX_SLIP_FRAMES 24

/* The start of the first run of one set, at or after @first, that is not fleeting. */
static gsize
find_lasting (const TierceSourceSet *structure, gsize first, gsize n_frames)
{
  for (gsize frame = first; frame < n_frames; frame++)
    if (structure[frame] != structure[first])
      first = frame;
    else if (frame - first >= MAX_FLEETING_FRAMES)
      return first;
  return n_frames;
}

static gsize
find_change (const TierceSourceSet *structure, gsize first, gsize n_frames)
{
  gsize frame = first;

  while (frame < n_frames && structure[frame] == structure[first])
    frame++;
  return frame;
}

/* Unless two lasting sets differ, the fleeting ones are all that tells the sources apart. */
static gboolean
has_lasting_evidence (const TierceSourceSet *structure, gsize n_frames)
{
  TierceSourceSet seen = 0;

  for (gsize frame = find_lasting (structure, 0, n_frames); frame < n_frames;
       frame = find_lasting (structure, find_change (structure, frame, n_frames), n_frames))
    {
      if (seen == 0)
        seen = structure[frame];
      else if (structure[frame] != 0 && structure[frame] != seen)
        return TRUE;
    }
  return FALSE;
}

void
tierce_slips_mend (TierceSourceSet *structure, gsize n_frames)
{
  if (!has_lasting_evidence (structure, n_frames))
    return;
  for (gsize first = 0, end; first < n_frames; first = find_change (structure, end, n_frames))
    {
      end = find_lasting (structure, first, n_frames);

      const TierceSourceSet before = first > 0 ? structure[first - 1] : 0;
      const TierceSourceSet after = end < n_frames ? structure[end] : 0;
      TierceSourceSet all = before | after;

      /* A short rest or a short note is meant, and so is a long row of them. */
      if (before == after || end - first > MAX_SLIP_FRAMES)
        continue;
      for (gsize frame = first; frame < end; frame++)
        all |= structure[frame];
      for (gsize frame = first; frame < end; frame++)
        if (structure[frame] != 0)
          structure[frame] = all;
    }
}
