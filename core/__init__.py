"""What solvers stand on: flat problems, runs, shared kernels and worker processes."""
