# Completion of authcheck for bash, and for zsh after `bashcompinit`.
_authcheck() {
  local words=''
  if ((COMP_CWORD == 1)); then
    words='check replay init run lsp mutate --help --version'
  elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --color ]]; then
    words='auto always never'
  elif [[ ${COMP_WORDS[1]} == check && ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
    words='--only --jobs --timeout --shard --watch --double-check --cross-check --seed --no-cache --cache-dir
           --baseline --update-baseline --explain --json --color --repro --sarif --junit --html --markdown
           --dump-smt --certificates --hints --prove-only --help'
  elif [[ ${COMP_WORDS[1]} == replay && ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
    words='--certificates --only --jobs --timeout --shard --cross-check --seed --json --color --sarif --junit --html
           --markdown --dump-smt --help'
  elif [[ ${COMP_WORDS[1]} == init && ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
    words='--dune --help'
  elif [[ ${COMP_WORDS[1]} == mutate && ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
    words='--file --most --only --jobs --timeout --double-check --prove-only --json --help'
  fi
  COMPREPLY=($(compgen -W "$words" -- "${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _authcheck authcheck
