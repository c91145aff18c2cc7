#!/usr/bin/env python
"""The `balance-api` program, run from a checkout."""

import sys

from balance_api.__main__ import main

if __name__ == "__main__":
    sys.exit(main())
