# shellcheck shell=bash

_tierce() {
  local choices=''

  [[ $2 != -* ]] || choices='--example --help --version'
  [[ $3 != --example ]] || choices='band clock organ trio'
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$2")
}

complete -o default -F _tierce tierce
