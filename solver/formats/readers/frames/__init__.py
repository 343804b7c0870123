"""Tables whose columns have types: data frames, and Parquet files."""
