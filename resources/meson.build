resources = gnome.compile_resources('tierce-resources', 'tierce.gresource.xml', c_name: 'tierce')
data_dir = get_option('datadir')

# The compiled schema lets the window run from the build folder.
schema = files(app_id + '.gschema.xml')
compiled_schemas = gnome.compile_schemas(build_by_default: true, depend_files: schema)
install_data(schema, install_dir: schema_dir)

install_data('icons' / app_id + '.svg', install_dir: data_dir / 'icons/hicolor/scalable/apps')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: data_dir / 'mime/packages')

i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: data_dir / 'applications',
)

i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: data_dir / 'metainfo',
)

install_data('completion/tierce.bash', 'completion/tierce-cli.bash',
  rename: ['tierce', 'tierce-cli'],
  install_dir: data_dir / 'bash-completion/completions',
)
install_data('completion/_tierce', install_dir: data_dir / 'zsh/site-functions')
install_man('man/tierce.1')
cli_manual_template = files('man/tierce-cli.1.in')

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: true,
  update_desktop_database: true,
  update_mime_database: true,
)
