"""Cutting planes. Floats choose each cut, and integers derive it."""
