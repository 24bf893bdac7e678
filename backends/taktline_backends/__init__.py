"""The solvers, and the protocol by which another package adds one."""
