"""Work for other processes, which must be able to import it."""

import os
import time

from xlvalidate.core.cleanup import temporary


def pid_and_square(number):
    if number == "die":
        os._exit(9)
    print("noise on standard output")
    return os.getpid(), number * number


def dying_scan(*arguments):
    os._exit(9)


def hold_a_draft(path):
    with temporary(path):
        path.touch()
        time.sleep(20)
    path.with_suffix(".done").touch()
