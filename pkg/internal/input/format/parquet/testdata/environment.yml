# The writers that generate.py uses.
name: parquet-fixtures
channels:
  - conda-forge
dependencies:
  - python=3.12
  - datafusion=44.0.0
  - fastparquet=2025.12.0
  - pandas=3.0.6
  - polars=1.44.2
  - pyarrow=20.0.0
  - python-duckdb=1.5.1
