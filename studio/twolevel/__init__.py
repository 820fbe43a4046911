"""Two-level rules: a second description of the alternations, to check the graphs against."""
