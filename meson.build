project('tierce', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'buildtype=debugoptimized', 'warning_level=2'],
)

app_id = 'org.tierce.Tierce'
schema_dir = get_option('datadir') / 'glib-2.0/schemas'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

config = configuration_data()
config.set_quoted('TIERCE_APP_ID', app_id)
config.set_quoted('TIERCE_VERSION', meson.project_version())
config.set_quoted('TIERCE_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('TIERCE_SCHEMA_DIR', get_option('prefix') / schema_dir)
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DGETTEXT_PACKAGE="tierce"',
  '-DG_LOG_DOMAIN="Tierce"',
  # Debian 12's versions are the floor: anything newer draws a warning.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  cc.get_supported_arguments(
    '-fno-math-errno',
    '-ftree-vectorize',
    '-Werror=implicit-function-declaration',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
    '-Wno-missing-field-initializers',
    '-Wno-unused-parameter',
  ),
  language: 'c',
)

root_include = include_directories('.')

subdir('core')
subdir('resources')
subdir('ui')
subdir('app')
subdir('po')
if get_option('tests')
  subdir('tests')
endif

install_data('README.md', install_dir: get_option('datadir') / 'doc/tierce')
install_subdir('docs', install_dir: get_option('datadir') / 'doc/tierce')
