name: xlvalidate
description: Validate mzIdentML results and mzSpecLib libraries, and annotate each fault at its line.

inputs:
  paths:
    description: Files, or folders to search, one on each line.
    default: .
  profile:
    description: standard, pride, miape, silver, gold, or a profile file.
  fail-on:
    description: The lowest level that fails the step.
  config:
    description: A config file, in place of the one that is found.
  baseline:
    description: A saved JSON report. Only findings that are not in it count.
  spectra:
    description: Peak lists, or their folders or archives, one on each line.
  fasta:
    description: Protein databases, one on each line.
  reports:
    description: Further reports to write, as FORMAT:FILE, one on each line.
  python-version:
    description: The Python that runs xlvalidate. Later steps keep their own.
    default: "3.12"

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false

    # Values reach the scripts only as variables, so that none can be run as a command.
    - id: install
      name: Install xlvalidate
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      # -I keeps the repository's own files off the import path.
      run: |
        # setup-python leaves this out when it may not change the environment. Without it, its
        # Python does not start on a self-hosted runner or in a container.
        libraries="$(dirname "$(dirname "$PYTHON")")/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        export LD_LIBRARY_PATH="$libraries"
        echo "libraries=$libraries" >> "$GITHUB_OUTPUT"
        "$PYTHON" -I -m venv --clear "$RUNNER_TEMP/xlvalidate"
        programs="$RUNNER_TEMP/xlvalidate/bin"
        [ -d "$programs" ] || programs="$RUNNER_TEMP/xlvalidate/Scripts"
        "$programs/python" -I -m pip install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
        echo "program=$programs/xlvalidate" >> "$GITHUB_OUTPUT"

    - id: check
      name: Validate
      shell: bash
      env:
        PROGRAM: ${{ steps.install.outputs.program }}
        LIBRARIES: ${{ steps.install.outputs.libraries }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_PROFILE: ${{ inputs.profile }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_SPECTRA: ${{ inputs.spectra }}
        INPUT_FASTA: ${{ inputs.fasta }}
        INPUT_REPORTS: ${{ inputs.reports }}
      run: |
        arguments=(check --format=github)
        add_lines() {
          while IFS= read -r line; do
            line=${line%$'\r'}
            if [ -n "$line" ]; then arguments+=("$1$line"); fi
          done <<< "$2"
        }
        add_lines --profile= "$INPUT_PROFILE"
        add_lines --fail-on= "$INPUT_FAIL_ON"
        add_lines --config= "$INPUT_CONFIG"
        add_lines --baseline= "$INPUT_BASELINE"
        add_lines --spectra= "$INPUT_SPECTRA"
        add_lines --fasta= "$INPUT_FASTA"
        add_lines --report= "$INPUT_REPORTS"
        summary=$(mktemp -d)/summary.md
        arguments+=("--report=markdown:$summary" --)
        add_lines "" "$INPUT_PATHS"
        status=0
        export LD_LIBRARY_PATH="$LIBRARIES"
        "$PROGRAM" "${arguments[@]}" || status=$?
        # Appended, since the summary of a step may hold something already.
        if [ -f "$summary" ]; then cat "$summary" >> "${GITHUB_STEP_SUMMARY:-/dev/null}"; fi
        exit "$status"
