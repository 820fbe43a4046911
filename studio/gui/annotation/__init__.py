"""The annotation pane: text in, DAG out."""
