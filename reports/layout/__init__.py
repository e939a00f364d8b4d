"""A table of text, and how it is set in a terminal, a notebook, Markdown and LaTeX."""
