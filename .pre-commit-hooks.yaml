- id: plagcheck
  name: plagcheck
  description: Flag text that is copied or reworded from a corpus.
  entry: plagcheck check
  language: python
  files: '(?i)\.(txt|md|markdown|mdx|qmd|rmd|rst|org|tex|rnw|x?html?|adoc|asciidoc|ipynb|srt|vtt|docx?|odt|rtf|pptx|odp|pdf)$'
  # One run at a time, since each uses every core.
  require_serial: true

# pre-commit splits a long list of files over several runs, so only this one can write a report.
# Its `args` name the folders to check.
- id: plagcheck-report
  name: plagcheck report
  description: Check whole folders in one run, which can write one report.
  entry: plagcheck check
  language: python
  files: '(?i)\.(txt|md|markdown|mdx|qmd|rmd|rst|org|tex|rnw|x?html?|adoc|asciidoc|ipynb|srt|vtt|docx?|odt|rtf|pptx|odp|pdf)$'
  pass_filenames: false
