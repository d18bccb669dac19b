name: authcheck
description: Prove OCaml code for authenticated data structures, or show a fault.
inputs:
  specs:
    description: A spec, or a folder of specs.
    default: .
  baseline:
    description: A committed baseline. With one, the job fails only on a fault or on what is weaker than it.
    default: ''
  flags:
    description: Further options of `authcheck check`, split at blanks, such as `--shard 1/4`.
    default: ''
  sarif:
    description: Where to write the report for code scanning.
    default: authcheck.sarif
runs:
  using: composite
  steps:
    # A build fits only the sources and the shared libraries that it was made with.
    - id: build
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        ./dev deps
        key=$({
          find . -type f -not -path './.git/*' -not -path './build/*' -print0 | sort -z | xargs -0 sha256sum
          dpkg-query -W libc6 libstdc++6 libz3-dev libcrypto++-dev libfmt-dev libyaml-cpp-dev libmimalloc-dev
        } | sha256sum)
        echo "key=authcheck-$RUNNER_ARCH-${key%% *}" >>"$GITHUB_OUTPUT"
    - id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/authcheck-program
        key: ${{ steps.build.outputs.key }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        "$GITHUB_ACTION_PATH/dev" run --version
        install -D -t "$RUNNER_TEMP/authcheck-program" "$GITHUB_ACTION_PATH/build/authcheck"
    # Before the check, so that a job which finds a fault keeps its build too.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/authcheck-program
        key: ${{ steps.build.outputs.key }}
    - shell: bash
      env:
        SPECS: ${{ inputs.specs }}
        BASELINE: ${{ inputs.baseline }}
        FLAGS: ${{ inputs.flags }}
        SARIF: ${{ inputs.sarif }}
      run: |
        read -ra flags <<<"${FLAGS//$'\n'/ }"
        "$RUNNER_TEMP/authcheck-program/authcheck" check --sarif "$SARIF" --markdown "$GITHUB_STEP_SUMMARY" \
          ${BASELINE:+--baseline "$BASELINE"} "${flags[@]}" -- "$SPECS"
