# Bash completion for whyrel. Commands and options are read from --help, so they cannot fall behind.
# shellcheck shell=bash

_whyrel() {
  local program=${1/#\~/$HOME} word=$2 previous=$3 choices
  if [[ $previous == --solver ]]; then
    choices='z3 cvc5'
  elif [[ $COMP_CWORD -eq 1 && $word != -* ]]; then
    choices=$("$program" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]\+\).*/\1/p')
  elif [[ $word == -* ]]; then
    choices=$("$program" "${COMP_WORDS[@]:1:COMP_CWORD>1}" --help 2>/dev/null |
      sed -n 's/^  \(-[^ ]*\).*/\1/p' | tr , ' ')
  else
    compopt -o filenames 2>/dev/null
    case $previous in
      --timeout | --infer-timeout | -j | --jobs | --memory | --only | --seed | --seeds | --shard) COMPREPLY=() ;;
      --set | --left | --right | --choose | --module | --steps) COMPREPLY=() ;;
      -L | --emit-smt) mapfile -t COMPREPLY < <(compgen -d -- "$word") ;;
      *)
        if [[ ${COMP_WORDS[1]} == bench || $previous =~ ^--(sarif|html|state)$ ]]; then
          mapfile -t COMPREPLY < <(compgen -f -- "$word")
        else
          mapfile -t COMPREPLY < <(compgen -o plusdirs -f -X '!*.rl' -- "$word")
        fi
        ;;
    esac
    return
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -F _whyrel whyrel
