/* Long recordings for benchmarks. */
#pragma once

#include "core/project/document.h"

/* A document with about @minutes of a recording and its marks, played over and over. They are the
 * trio example, or the two files that follow the program's name in @argv. The long recording is
 * written into @folder as song.wav. */
TierceDocument *long_song_new (char **argv, guint minutes, const char *folder);
