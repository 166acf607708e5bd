"""SWMM and EPANET models, read as their engines read them."""
