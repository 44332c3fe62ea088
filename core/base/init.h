#pragma once

/* Call first in main(): sets up the locale, translations and the maths libraries. */
void tierce_init (void);

/* Where the folder @name is if the program runs from a build folder, uninstalled. */
char *tierce_get_built_folder (const char *name);
