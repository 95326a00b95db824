"""The signal controllers. They know detectors and lanes by number, and nothing of vehicles."""
