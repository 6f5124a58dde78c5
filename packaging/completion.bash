# Bash completion for cdcc and cvm. The commands and flags are read from --help, so they are always current.
# shellcheck shell=bash

# The helpers read the local variables of `_cvm`.
_cvm_offer() { mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$current"); }

# Offers folders, and the files that match any of the patterns.
_cvm_offer_files() {
  local pattern
  compopt -o filenames 2>/dev/null
  for pattern in "$@"; do _cvm_offer -f -X "!$pattern"; done
  _cvm_offer -d
}

_cvm_offer_operands() {
  if [[ $current == -* ]]; then
    _cvm_offer -W "$(awk '/^  -/ { print $1 }' <<<"$help")"
    return
  fi
  [[ $command ]] || _cvm_offer -W "$commands"
  case ${help%%$'\n'*} in
    *FILE.cdc*) _cvm_offer_files '*.cdc' ;;
    *FILE* | *COMMAND*) _cvm_offer_files '*.cdc' '*.cbc' ;;
  esac
}

_cvm() {
  local program=${1/#\~/$HOME} current=$2 previous=$3 word command='' commands help
  COMPREPLY=()
  # Bash makes a word of the `=` in --flag=VALUE.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current == = ]] && current=''

  commands=$("$program" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ -z $command && $'\n'$commands$'\n' == *$'\n'"$word"$'\n'* ]] && command=$word
  done
  help=$("$program" ${command:+"$command"} --help 2>/dev/null)

  case $(awk -v flag="$previous" '/^  -[^ ]* [A-Z]/ && $1 == flag { print $2 }' <<<"$help") in
    DIR) _cvm_offer_files ;;
    FILE | OUT*) _cvm_offer_files '*' ;;
    ?*) ;;
    *) _cvm_offer_operands ;;
  esac
}

complete -F _cvm cdcc cvm
