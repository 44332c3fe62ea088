/* clang-tidy reads this before each file. Its checks visit every function in every header, and
 * most of those are GLib's clean-ups for lists of each type, which Tierce does not use. */
#pragma once

#include <glib.h>

#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup)                                  \
  typedef Type *Type##_autoptr;                                                                    \
  G_GNUC_BEGIN_IGNORE_DEPRECATIONS                                                                 \
  static G_GNUC_UNUSED inline void glib_autoptr_cleanup_##Type (Type **pointer)                    \
  {                                                                                                \
    if (*pointer != NULL)                                                                          \
      (cleanup) ((Parent *) *pointer);                                                             \
  }                                                                                                \
  G_GNUC_END_IGNORE_DEPRECATIONS

#undef _GLIB_DEFINE_AUTOPTR_CHAINUP
#define _GLIB_DEFINE_AUTOPTR_CHAINUP(Type, Parent)                                                 \
  _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS (Type, Parent, g_object_unref)
