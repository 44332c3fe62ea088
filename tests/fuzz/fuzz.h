/* What libFuzzer calls with each input. It returns 0. */
#pragma once

#include <glib.h>

int LLVMFuzzerTestOneInput (const guint8 *data, gsize n_bytes);
