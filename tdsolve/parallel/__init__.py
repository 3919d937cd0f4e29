"""Several workers on one job: processes of this machine, or a Dask cluster."""
