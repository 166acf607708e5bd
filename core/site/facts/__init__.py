"""The planner's own facts: the study area, villages, other loads, kept plants, the ground and station plots."""
