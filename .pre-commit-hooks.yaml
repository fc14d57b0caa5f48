- id: pslint
  name: pslint
  description: Check the pattern matches and pattern synonyms of the changed Haskell files.
  entry: pslint
  language: rust
  # pre-commit's `haskell` type would miss literate, boot and project files.
  files: '(\.(l?hs(-boot)?|cabal)|(^|/)(cabal\.project|package\.yaml|stack\.yaml|pslint\.toml))$'
  # pslint uses every core itself, and reads each import once.
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: pslint-project
  name: pslint (whole project)
  description: Check every Haskell file, since a new constructor breaks matches in files that did not change.
  entry: pslint
  language: rust
  pass_filenames: false
  # Without this, a commit that only deletes a module would not be checked.
  always_run: true
  # By default a hook runs at every stage, where this one would fail `git checkout` and `git commit --no-verify`.
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
