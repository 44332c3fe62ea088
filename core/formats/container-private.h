/* What container.c and container-file.c share. */
#pragma once

#include "core/formats/container.h"

struct _TierceContainer
{
  char *path;
  JsonObject *manifest;
  GTree *entries;  /* File name to GBytes, as they were loaded. */
  GTree *matrices; /* Name to TierceMatrix, as they were added. */
  char *damage;
  JsonObject *empty_object;
};
