/* Errors and warnings. Their text is translated and meant for the user. */
#pragma once

#include <gio/gio.h>

#define TIERCE_ERROR (tierce_error_quark ())

/* Failures of the file system, and cancellation, use G_IO_ERROR. */
typedef enum
{
  TIERCE_ERROR_INVALID,      /* The input is malformed, or cannot serve. */
  TIERCE_ERROR_TOO_LARGE,    /* The input is beyond one of the stated limits. */
  TIERCE_ERROR_TOO_NEW,      /* A later version of Tierce wrote the file. */
  TIERCE_ERROR_NO_RECORDING, /* A project's recording is not where it was. */
  TIERCE_ERROR_DEVICE,       /* The sound device is missing or has failed. */
} TierceError;

GQuark tierce_error_quark (void);

/* These three set @error and return FALSE, so that a caller can fail in one statement. */
gboolean tierce_fail (GError **error, TierceError code, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
gboolean tierce_fail_to_read (GError **error, const char *path, int errno_value);
gboolean tierce_fail_to_write (GError **error, const char *path, int errno_value);

/* Puts "@path: " before the message of a set @error. A cancellation is left as it is. */
void tierce_error_name_file (GError **error, const char *path);
void tierce_error_name_line (GError **error, const char *path, guint line);

gboolean tierce_error_is_cancelled (const GError *error);

/* Warnings are a list of sentences about input that was usable, but not as it stood. */
GPtrArray *tierce_warnings_new (void);

/* Adds to @warnings, which may be NULL. */
void tierce_warn (GPtrArray *warnings, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The same, about @line of the file @path, or about the whole file if @line is 0. */
void tierce_warn_at (GPtrArray *warnings, const char *path, guint line, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
