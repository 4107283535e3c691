"""One small class for each kind of thing that can be shown or set."""
