"""What is said of a table in several variables beside its certificate: apparent orders, typos and other mendings."""
