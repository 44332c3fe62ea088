# shellcheck shell=bash
# Completes tierce-cli from its own help, so that the two cannot disagree.

_tierce_cli_help() {
  local -x LC_ALL=C.UTF-8 LANGUAGE=''
  local help

  help=$("$@" --help 2>/dev/null)
  [[ $help != *--help-all* ]] || help=$("$@" --help-all 2>/dev/null)
  echo "$help"
}

# The commands, or the verbs of one, that a help text lists.
_tierce_cli_words() {
  sed -nE 's/^  ([a-z]+)( [A-Z|]+[^ ]*)?  +[A-Z].*/\1/p' <<<"$1"
}

_tierce_cli() {
  local current=$2 previous=$3 command=("$1") help word choices=''

  help=$(_tierce_cli_help "${command[@]}")
  choices=$(_tierce_cli_words "$help")
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ -n $choices ]] && grep -qxF -e "$word" <<<"$choices"; then
      command+=("$word")
      help=$(_tierce_cli_help "${command[@]}")
      choices=$(_tierce_cli_words "$help" | grep -vxF -e "$word")
      ((${#command[@]} < 3)) || choices=''
    fi
  done

  if [[ $current == -* ]]; then
    choices=$(sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
    choices=${choices:---help --version}
  elif [[ $previous == -* ]] && grep -qE -e "^  (-., )?$previous(, [^ ]+)?=" <<<"$help"; then
    choices=''
  elif [[ $previous == example ]]; then
    choices='band clock organ trio'
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _tierce_cli tierce-cli
