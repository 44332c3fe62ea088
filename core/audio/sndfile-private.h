#pragma once

#include <glib.h>
#include <sndfile.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SNDFILE, sf_close)

/* sf_open_fd() for writing, that leaves @fd open and is safe on any thread. */
SNDFILE *tierce_sndfile_create (int fd, SF_INFO *info, char **reason);
