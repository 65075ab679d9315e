"""Folders of Parquet parts that can show that they are complete. See docs/catalogue.md."""
