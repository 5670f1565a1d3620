"""Writes raw 32-bit words until the pipe closes. Put your generator in place of `random.Random`.

    prng-bench gate --gen 'exec:python3 examples/producer.py {seed}'
"""

import os
import random
import sys


def main() -> None:
    generator = random.Random(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
    try:
        while True:
            sys.stdout.buffer.write(generator.randbytes(1 << 16))
    except BrokenPipeError:
        # A normal exit would flush the closed pipe again, and complain.
        os._exit(0)


if __name__ == "__main__":
    main()
