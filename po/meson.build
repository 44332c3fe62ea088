# Without locations, moving code does not rewrite the translations.
i18n.gettext('tierce', preset: 'glib', args: ['--no-location'])
