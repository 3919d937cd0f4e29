"""The violation measures of the flat constraints. The catalogue names those of each class."""
