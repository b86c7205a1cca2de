- id: plagcheck
  name: plagcheck
  description: Flag text that is copied or reworded from a corpus.
  entry: plagcheck check
  language: python
  files: '(?i)\.(txt|md|markdown|mdx|qmd|rmd|rst|tex|html?|docx|odt|rtf|pdf)$'
  # One process uses every core, and reads the corpus once.
  require_serial: true
