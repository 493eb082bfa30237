"""Work for other processes, which must be able to import it."""

import os


def pid_and_square(number):
    if number == "die":
        os._exit(9)
    print("noise on standard output")
    return os.getpid(), number * number


def dying_scan(*arguments):
    os._exit(9)
