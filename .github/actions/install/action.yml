name: Install polybib
description: Puts polybib and nbst on PATH without compiling them, and sets up the LaTeX package and latexmk.

inputs:
  version:
    description: The tag of a release, such as v0.1.0. The default is the tag after the @ in `uses`.
    default: ""
  archives:
    description: A folder that holds the archive for this system. Nothing is downloaded then.
    default: ""
  token:
    description: The token with which the release is downloaded.
    default: ${{ github.token }}

runs:
  using: composite
  steps:
    - run: bash "$GITHUB_ACTION_PATH/install.sh"
      shell: bash
      env:
        # The release is taken from the repository that this action comes from.
        REPOSITORY: ${{ github.action_repository }}
        VERSION: ${{ inputs.version || github.action_ref }}
        ARCHIVES: ${{ inputs.archives }}
        GH_TOKEN: ${{ inputs.token }}
