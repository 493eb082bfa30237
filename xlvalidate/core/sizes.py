"""From which size of file another process, or a collection of garbage, pays."""

# In bytes of XML. Starting a process takes as long as checking these.
WORTH_A_PROCESS = 3_000_000
# What is left of a file that was read is held in cycles, and must not add to the next one's peak.
WORTH_COLLECTING = 500_000
# For the cycle collector. Most objects live until the end, and need not be scanned often.
GC_THRESHOLDS = 500_000, 50, 100
_USUAL_PACKING = 12


def unpacked_size(size: int, is_packed: bool) -> int:
    """A guess at the bytes of XML in a file of `size` bytes."""
    return size * (_USUAL_PACKING if is_packed else 1)
