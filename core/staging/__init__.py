"""A design in time: its stages, the commune's cash flow, and the agglomeration."""
