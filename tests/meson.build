support = static_library('test-support',
  'support/appendix-a.c',
  'support/bell-marking.c',
  'support/chimes.c',
  'support/fixtures.c',
  'support/long-song.c',
  'support/playing.c',
  'support/projects.c',
  'support/recitals.c',
  'support/scales.c',
  'support/tunes.c',
  c_args: '-DKEPT_FOLDER="@0@"'.format(meson.current_source_dir() / 'kept'),
  dependencies: core_dep,
)

thread_order = get_option('b_sanitize') == 'thread' ? files('threads/glib-order.c') : []

core_tests = [
  'audio/decode',
  'audio/mixer',
  'audio/recording',
  'base/files',
  'base/parallel',
  'base/spans',
  'base/text',
  'bells/bell-paper',
  'bells/catalogue',
  'bells/corrections',
  'bells/melody',
  'bells/notation',
  'bells/notes-file',
  'bells/transcribe',
  'compare/comparison',
  'drums/drums',
  'drums/tensor',
  'dsp/constant-q',
  'dsp/isolate',
  'dsp/median',
  'dsp/stft',
  'examples/pipework',
  'explore/blind-stems',
  'explore/decomposition',
  'factor/components',
  'factor/kernels',
  'factor/lasso',
  'factor/nmf',
  'formats/labels',
  'formats/table',
  'organ/listener',
  'organ/organ-paper',
  'organ/registration',
  'organ/sample-plan',
  'organ/sampler',
  'organ/scale',
  'organ/stop-list',
  'organ/stop-names',
  'picture/factor-pictures',
  'picture/picture',
  'project/autosave',
  'project/drum-edits',
  'project/exploration',
  'project/kept',
  'project/paint-edits',
  'project/project',
  'project/random-edits',
  'project/score-edits',
  'project/study',
  'separate/evidence',
  'separate/guide',
  'separate/marks',
  'separate/paint',
  'separate/paper',
  'separate/separation',
]
foreach name : core_tests
  parts = name.split('/')
  program = executable('test-' + parts[1], parts[0] / 'test-' + parts[1] + '.c', thread_order,
    link_with: support,
    dependencies: core_dep,
  )
  test(parts[1], program, suite: parts[0], protocol: 'tap', timeout: 300)
endforeach

if get_option('b_sanitize') == 'thread'
  test('devices', find_program('support/with-sound-server'),
    args: executable('test-devices', 'threads/test-devices.c', thread_order,
      link_with: support,
      dependencies: core_dep,
    ),
  )
endif

# The distribution's Python, which sees the distribution's modules.
python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)
with_desktop = find_program('support/with-desktop')
environment = {
  'LC_ALL': 'C.UTF-8',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'TIERCE_BUILD': meson.project_build_root(),
  'TIERCE_CLI': tierce_cli.full_path(),
  'TIERCE_WINDOW': tierce.full_path(),
}

cli_tests = [
  'clock',
  'compare',
  'compare_peers',
  'decompose',
  'drums',
  'factorise',
  'files',
  'inspect',
  'install',
  'languages',
  'melodies',
  'notes',
  'organ_learn',
  'sample_sets',
  'separate',
]
foreach name : cli_tests
  test(name, python,
    args: files('cli/test_' + name + '.py'),
    depends: [tierce_cli, translations] + (name == 'install' ? [tierce] : []),
    env: environment,
    suite: 'cli',
    timeout: 300,
  )
endforeach

test('organ_identify', find_program('support/with-sound-server'),
  args: [python.full_path(), files('cli/test_organ_identify.py')],
  depends: tierce_cli,
  env: environment,
  suite: 'cli',
  timeout: 300,
)

window_tests = [
  'bells',
  'catalogue',
  'compare',
  'drums',
  'explore',
  'organ',
  'paint',
  'recovery',
  'sound',
  'window',
]
foreach name : window_tests
  test(name, with_desktop,
    args: [python.full_path(), files('ui/test_' + name + '.py')],
    depends: [tierce, tierce_cli, compiled_schemas],
    env: environment,
    suite: 'ui',
    priority: name in ['window', 'organ'] ? 2 : 1, # The longest start first.
    timeout: 600,
  )
endforeach

subdir('bench')
