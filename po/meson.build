i18n.gettext('tierce', preset: 'glib')
