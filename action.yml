name: authcheck
description: Prove OCaml code for authenticated data structures, or show a fault.
inputs:
  specs:
    description: A spec, or a folder of specs.
    default: .
  sarif:
    description: Where to write the report for code scanning.
    default: authcheck.sarif
runs:
  using: composite
  steps:
    - shell: bash
      env:
        SPECS: ${{ inputs.specs }}
        SARIF: ${{ inputs.sarif }}
      run: '"$GITHUB_ACTION_PATH/dev" run check --sarif "$SARIF" -- "$SPECS"'
