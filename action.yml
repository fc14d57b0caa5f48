name: pslint
description: Check Haskell's pattern matches and pattern synonyms, with no GHC and no build

inputs:
  paths:
    description: Files, folders or globs to report on, one a line
    default: .
  args:
    description: Further options, separated by white space
    default: ""
  sarif-file:
    description: Write SARIF to this file, in place of annotations. A relative path starts from working-directory
    default: ""
  working-directory:
    description: The folder in which pslint runs
    default: .
  releases-url:
    description: Where released binaries are downloaded from. The default is the releases of the action's repository
    default: ""

runs:
  using: composite
  steps:
    - name: Download pslint
      id: download
      shell: bash
      env:
        RELEASES_URL: ${{ inputs.releases-url }}
        REPOSITORY: ${{ github.action_repository }}
      run: |
        scripts=$GITHUB_ACTION_PATH/.github/action folder=$RUNNER_TEMP/pslint/bin
        rm -rf "$folder"
        bash "$scripts/download" "${RELEASES_URL:-$GITHUB_SERVER_URL/$REPOSITORY/releases/download}" "$folder"
        if [ -d "$folder" ]; then echo "found=true" >> "$GITHUB_OUTPUT"; fi
        # A binary that was built on one image may need a newer C library than another image or a container has.
        system=$({ echo "${ImageOS:-}"; cat /etc/os-release 2>/dev/null || true; } | git hash-object --stdin)
        echo "key=pslint-$RUNNER_OS-$RUNNER_ARCH-$system-$(bash "$scripts/source-digest")" >> "$GITHUB_OUTPUT"

    - name: Restore pslint
      id: cache
      if: steps.download.outputs.found != 'true'
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/pslint
        key: ${{ steps.download.outputs.key }}

    - name: Build pslint
      if: steps.download.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && cargo install --locked --force --path . --root "$RUNNER_TEMP/pslint"

    # Saved here, because a job that fails on findings would not save it at its end.
    - name: Save pslint
      if: steps.download.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/pslint
        key: ${{ steps.download.outputs.key }}

    - name: Run pslint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs reach the shell as variables, so that none is run as code.
      env:
        PATHS: ${{ inputs.paths }}
        ARGS: ${{ inputs.args }}
        SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        set -f
        if [ -n "$SARIF_FILE" ]; then words=(--format sarif --output "$SARIF_FILE"); else words=(--format github); fi
        words+=($ARGS --)
        while IFS= read -r path; do
          if [ -n "$path" ]; then words+=("$path"); fi
        done <<< "$PATHS"
        "$RUNNER_TEMP/pslint/bin/pslint" "${words[@]}"
