"""Reports on studies: tables, charts and the HTML page, all from stored runs."""
