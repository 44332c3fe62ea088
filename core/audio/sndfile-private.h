#pragma once

#include <glib.h>
#include <sndfile.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SNDFILE, sf_close)

/* sf_open_fd() that leaves @fd open, and is safe on any thread. @reason may be NULL. */
SNDFILE *tierce_sndfile_open (int fd, int mode, SF_INFO *info, char **reason);
