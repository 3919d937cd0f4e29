"""From a model to a checked result: preparation, the choice of method, and the public calls."""
