# Without locations, moving code does not rewrite the translations.
translations = i18n.gettext('tierce', preset: 'glib', args: ['--no-location'])[0]
