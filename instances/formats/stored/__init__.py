"""The files that we write and every later release must open: instances, solutions, results folders."""
