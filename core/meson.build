glib_dep = dependency('gio-2.0', version: '>= 2.74')
maths_dep = cc.find_library('m', required: false)

# What core's headers need, and then what only its sources do.
core_public_deps = [glib_dep, maths_dep, dependency('json-glib-1.0'), dependency('pangocairo')]
core_private_deps = [
  dependency('alsa', required: host_machine.system() == 'linux'),
  dependency('fftw3f'),
  dependency('libarchive'),
  dependency('libavcodec', version: '>= 59.37'),
  dependency('libavformat'),
  dependency('libavutil'),
  dependency('libswresample'),
  dependency('openblas'),
  dependency('portaudio-2.0'),
  dependency('sndfile'),
  dependency('soxr'),
  dependency('sqlite3', version: '>= 3.40'),
]

kernel_levels = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  kernel_levels += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mfma']}
endif

kernels = []
foreach level, flags : kernel_levels
  kernels += static_library('kernels-' + level, 'factor/kernels/kernels.c',
    c_args: flags + ['-DKERNEL_LEVEL=' + level, '-ffp-contract=fast'],
    override_options: ['optimization=2'],
    include_directories: root_include,
    dependencies: glib_dep,
  )
endforeach

core_sources = files(
  'audio/decode-ffmpeg.c',
  'audio/decode-sndfile.c',
  'audio/decode.c',
  'audio/device.c',
  'audio/encode.c',
  'audio/feed.c',
  'audio/mixer.c',
  'audio/player.c',
  'audio/recording.c',
  'audio/tracks.c',
  'base/error.c',
  'base/init.c',
  'base/input.c',
  'base/matrix.c',
  'base/output.c',
  'base/parallel.c',
  'base/progress.c',
  'base/spans.c',
  'base/text.c',
  'bells/catalogue-add.c',
  'bells/catalogue.c',
  'bells/melody-match.c',
  'bells/melody.c',
  'bells/notes-file.c',
  'bells/paper-model.c',
  'bells/score-file.c',
  'bells/score.c',
  'bells/transcribe.c',
  'bells/tuning.c',
  'dsp/bands.c',
  'dsp/spectrogram.c',
  'dsp/stft.c',
  'examples/clock.c',
  'examples/clockwork.c',
  'examples/examples.c',
  'examples/synth.c',
  'examples/trio.c',
  'factor/factorise.c',
  'factor/kernels/dispatch.c',
  'factor/nmf.c',
  'factor/panels.c',
  'formats/container.c',
  'formats/labels.c',
  'formats/npy.c',
  'formats/table.c',
  'picture/axis.c',
  'picture/colour.c',
  'picture/figure.c',
  'picture/picture.c',
  'project/document.c',
  'project/edits.c',
  'project/history.c',
  'project/job.c',
  'project/project-file.c',
  'project/project-jobs.c',
  'project/project.c',
  'project/view.c',
  'separate/advice.c',
  'separate/combs.c',
  'separate/excerpt.c',
  'separate/export.c',
  'separate/fit.c',
  'separate/marks-file.c',
  'separate/marks.c',
  'separate/model.c',
  'separate/paper.c',
  'separate/pitched.c',
  'separate/separate.c',
  'separate/separation.c',
  'separate/settings.c',
  'separate/stems.c',
  'separate/two-stage.c',
)

core_library = static_library('tierce-core', core_sources,
  include_directories: root_include,
  dependencies: core_public_deps + core_private_deps,
  link_whole: kernels,
)

core_dep = declare_dependency(
  link_with: core_library,
  include_directories: root_include,
  dependencies: core_public_deps,
)
