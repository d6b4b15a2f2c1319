"""Text in, tagged text out: streams, processes, shards and Dask."""
