"""Several monitors that work as one."""
