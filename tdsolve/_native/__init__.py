"""What every compiled module builds on: arrays, bit tricks, the clock and random numbers."""
