"""`python -m biconpart`."""

from biconpart.cli import main

if __name__ == "__main__":
    main()
