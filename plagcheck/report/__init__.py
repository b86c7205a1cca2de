"""Results as terminal text, JSON, CSV, HTML, SARIF and workflow annotations."""
