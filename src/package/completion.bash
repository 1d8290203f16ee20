# Bash completion for refractd. It reads the command's own help, so it cannot fall out of date.

declare -gA _refractd_words=()

_refractd() {
  local program=${1/#\~\//$HOME/} word=$2 command=
  ((COMP_CWORD == 1)) || command=${COMP_WORDS[1]}
  COMPREPLY=()
  # Whatever is neither a command nor an option is left to bash, which offers files.
  [[ -z $command || $word == -* ]] || return 0

  # Starting Java takes a moment, so each help is read once in a shell.
  local key="$program $command"
  [[ ${_refractd_words[$key]-} ]] || _refractd_words[$key]=$(
    "$program" ${command:+"$command"} --help 2>/dev/null | sed -nE \
      -e 's/^ {2,6}(-[[:alpha:]], )?(--[[:alnum:]-]+).*/\2/p' \
      -e '/^Commands:/,$ s/^  ([[:lower:]-]+) .*/\1/p'
  )
  mapfile -t COMPREPLY < <(compgen -W "${_refractd_words[$key]}" -- "$word")
}

complete -o default -F _refractd refractd
