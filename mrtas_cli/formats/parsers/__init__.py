"""From the text of a file to a document: YAML and JSON, and the benchmark formats."""
