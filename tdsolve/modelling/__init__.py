"""Building problems in Python."""
