"""`python -m cmed`."""

from cmed.main import main

main()
