"""From text to sentences, tokens, ranked analyses and their DAG."""
