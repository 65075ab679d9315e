"""The kernels that straight cuts and the tables of networks share."""
