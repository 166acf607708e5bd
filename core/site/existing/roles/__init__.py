"""What the fields of an owner's layers mean, as their values show."""
