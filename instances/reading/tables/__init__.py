"""Tables, which do not say what they hold: where their headers and ends are, and what they give."""
