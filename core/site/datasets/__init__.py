"""What the public data sets call things, and what of a layer is therefore kept."""
